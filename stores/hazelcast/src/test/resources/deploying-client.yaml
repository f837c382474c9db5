hazelcast-client:
  user-code-deployment:
    enabled: true
    classNames:
      - io.gridbridge.hazelcast.LongerThan
      - io.gridbridge.hazelcast.Initials
