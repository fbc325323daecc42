<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <create>
      <domain:create
       xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>oak.example</domain:name>
        <domain:period unit="y">3</domain:period>
        <domain:ns>
          <domain:hostObj>dns.oak.example</domain:hostObj>
          <domain:hostObj>dns.elm.example</domain:hostObj>
        </domain:ns>
        <domain:registrant>c-4410</domain:registrant>
        <domain:contact type="admin">c-7725</domain:contact>
        <domain:contact type="tech">c-9031</domain:contact>
        <domain:authInfo>
          <domain:pw>k7-Tq9z</domain:pw>
        </domain:authInfo>
      </domain:create>
    </create>
    <clTRID>RUN-70211</clTRID>
  </command>
</epp>
