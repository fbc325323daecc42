<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <create>
      <create xmlns="urn:example:locker-1.0"><id>seven</id></create>
    </create>
  </command>
</epp>
