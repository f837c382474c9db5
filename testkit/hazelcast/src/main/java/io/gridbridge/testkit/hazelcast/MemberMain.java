package io.gridbridge.testkit.hazelcast;

import com.hazelcast.config.ClasspathYamlConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** One member of a {@link HazelcastCluster}. */
public final class MemberMain {
  private MemberMain() {}

  /** Takes the file to write once the cluster is whole. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    HazelcastInstance member =
        Hazelcast.newHazelcastInstance(new ClasspathYamlConfig("sandbox-member.yaml"));
    while (member.getCluster().getMembers().size() < HazelcastCluster.MEMBERS) {
      Thread.sleep(50);
    }
    Files.writeString(Path.of(arguments[0]), Long.toString(ProcessHandle.current().pid()));
  }
}
