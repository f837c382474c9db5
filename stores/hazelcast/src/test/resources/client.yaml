hazelcast-client:
  cluster-name: sandbox
  instance-name: café
  network:
    cluster-members:
      - ${member}
