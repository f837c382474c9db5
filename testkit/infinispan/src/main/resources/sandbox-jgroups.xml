<?xml version="1.0" encoding="UTF-8"?>
<!-- TCP between listed loopback ports: no multicast, no discovery and no diagnostics. -->
<config xmlns="urn:org:jgroups">
  <TCP bind_addr="127.0.0.1" bind_port="${sandbox.port}" port_range="0" diag.enabled="false"
       tcp_nodelay="true" thread_pool.min_threads="0" thread_pool.max_threads="200"/>
  <TCPPING initial_hosts="${sandbox.members}" port_range="0"/>
  <MERGE3 min_interval="1000" max_interval="3000"/>
  <FD_ALL3 interval="2000" timeout="20000"/>
  <VERIFY_SUSPECT2/>
  <pbcast.NAKACK2 use_mcast_xmit="false" xmit_interval="200"/>
  <UNICAST3 xmit_interval="200"/>
  <pbcast.STABLE desired_avg_gossip="5000" max_bytes="1M"/>
  <pbcast.GMS print_local_addr="false" join_timeout="500"/>
  <UFC max_credits="4M" min_threshold="0.4"/>
  <MFC max_credits="4M" min_threshold="0.4"/>
  <FRAG4 frag_size="60000"/>
</config>
