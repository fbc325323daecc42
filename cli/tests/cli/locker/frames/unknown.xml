<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <create>
      <create xmlns="urn:example:shelf-1.0"><id>L7</id></create>
    </create>
  </command>
</epp>
