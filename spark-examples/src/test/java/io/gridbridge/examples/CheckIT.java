package io.gridbridge.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.security.tokens.PasswordToken;
import org.apache.accumulo.core.security.TablePermission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ResourceLock(Shared.ACCUMULO)
@ExtendWith(JobShell.Closer.class)
class CheckIT {
  @TempDir Path work;

  @ParameterizedTest
  @CsvSource({
    "hazelcast, members are 5.7",
    "ignite, servers are 2.18",
    "infinispan, client is 15.2",
    "eventuate, Cassandra is 5.0"
  })
  void everyCheckPassesOnASandboxAndLeavesNoTable(String store, String version) throws IOException {
    JobShell shell = JobShell.on(SparkLine.SPARK_4);
    shell
        .run("check", Sandbox.shared(store).propertiesPath())
        .exited(0)
        .contains(version, "ok     Drop it", "All checks passed.");
    assertThat(shell.sql(Sandbox.shared(store), "SHOW TABLES IN grid LIKE '*check*'")).isEmpty();
  }

  @Test
  void aUserWhoMayOnlyReadLearnsWhatIsMissing() throws Exception {
    JobShell shell = JobShell.on(SparkLine.SPARK_3);
    try (AccumuloClient client = Shared.client()) {
      client.tableOperations().create("checked");
      client.securityOperations().createLocalUser("checker", new PasswordToken("checker's secret"));
      client.securityOperations().grantTablePermission("checker", "checked", TablePermission.READ);
    }
    Properties user = Shared.accumulo().properties();
    user.putAll(Map.of("auth.principal", "checker", "auth.token", "checker's secret"));
    shell
        .run("check", Sandbox.of(work.resolve("reader"), user).propertiesPath(), "checked")
        .exited(1)
        .contains(
            "ok     Read checked ",
            "FAILED Read checked from a snapshot",
            "lacks the WRITE permission",
            "FAILED Create and fill",
            "3 of the checks failed")
        .doesNotContain("'s secret");
    user.put("auth.token", "wrong");
    shell
        .run("check", Sandbox.of(work.resolve("wrong"), user).propertiesPath())
        .exited(1)
        .contains("FAILED Reach the servers", "rejected the password", "Check the addresses")
        .doesNotContain("Create");
    shell
        .run(
            "check",
            Shared.accumulo().propertiesPath(),
            "checked",
            "--staging",
            work.resolve("staging"))
        .exited(0)
        .contains("ok     Bulk-load it", "ok     Read that table from a snapshot");
  }
}
