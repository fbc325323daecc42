<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>The command was carried out ok</msg>
    </result>
    <resData>
      <domain:infData
       xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>oak.example</domain:name>
        <domain:roid>D7730142-OAK</domain:roid>
        <domain:status s="ok"/>
        <domain:registrant>c-4410</domain:registrant>
        <domain:contact type="admin">c-7725</domain:contact>
        <domain:contact type="tech">c-9031</domain:contact>
        <domain:ns>
          <domain:hostObj>dns.oak.example</domain:hostObj>
          <domain:hostObj>dns.elm.example</domain:hostObj>
        </domain:ns>
        <domain:host>dns.oak.example</domain:host>
        <domain:host>mx1.oak.example</domain:host>
        <domain:clID>Agent-1</domain:clID>
        <domain:crID>Agent-2</domain:crID>
        <domain:crDate>2019-06-11T08:15:42.0Z</domain:crDate>
        <domain:upID>Agent-1</domain:upID>
        <domain:upDate>2024-02-27T17:03:09.0Z</domain:upDate>
        <domain:exDate>2031-06-11T08:15:42.0Z</domain:exDate>
        <domain:trDate>2021-10-05T12:30:00.0Z</domain:trDate>
        <domain:authInfo>
          <domain:pw>k7-Tq9z</domain:pw>
        </domain:authInfo>
      </domain:infData>
    </resData>
    <trID>
      <clTRID>RUN-70211</clTRID>
      <svTRID>SRV-88410</svTRID>
    </trID>
  </response>
</epp>
