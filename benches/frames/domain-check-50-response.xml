<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000">
      <msg>The command was carried out ok</msg>
    </result>
    <resData>
      <domain:chkData
       xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:cd>
          <domain:name avail="0">oak0.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak1.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak2.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak3.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak4.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak5.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak6.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak7.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak8.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak9.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak10.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak11.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak12.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak13.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak14.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak15.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak16.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak17.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak18.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak19.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak20.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak21.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak22.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak23.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak24.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak25.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak26.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak27.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak28.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak29.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak30.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak31.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak32.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak33.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak34.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak35.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak36.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak37.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak38.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak39.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak40.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak41.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak42.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak43.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak44.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak45.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak46.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak47.example</domain:name>
        </domain:cd>
        <domain:cd>
          <domain:name avail="0">oak48.example</domain:name>
          <domain:reason>Listed</domain:reason>
        </domain:cd>
        <domain:cd>
          <domain:name avail="1">oak49.example</domain:name>
        </domain:cd>
      </domain:chkData>
    </resData>
    <trID>
      <clTRID>RUN-70211</clTRID>
      <svTRID>SRV-88410</svTRID>
    </trID>
  </response>
</epp>
