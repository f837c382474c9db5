<?xml version="1.0" encoding="UTF-8"?>
<hazelcast-client xmlns="http://www.hazelcast.com/schema/client-config">
  <cluster-name>sandbox</cluster-name>
  <instance-name>café</instance-name>
  <network>
    <cluster-members>
      <address>${member}</address>
    </cluster-members>
  </network>
</hazelcast-client>
