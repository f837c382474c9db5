package io.gridbridge.secured;

import io.gridbridge.testkit.Command;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.IOException;
import java.security.PrivilegedExceptionAction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.security.tokens.PasswordToken;
import org.apache.accumulo.core.security.Authorizations;
import org.apache.accumulo.core.security.NamespacePermission;
import org.apache.accumulo.core.security.SystemPermission;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * Accumulo under Kerberos. Only the submitting process has a keytab, so tasks can work only by
 * delegation token.
 */
record KerberosCases(Yarn yarn, Cases cases, AccumuloClient admin, String properties) {
  private static final String MAIN = "io.gridbridge.examples.Main";

  private interface Group {
    void run(KerberosCases cases, Properties users) throws Exception;
  }

  static void run(Yarn yarn, Cases cases) throws Exception {
    run(yarn, cases, KerberosCases::jobs, "single", "hdfs", "kerberos");
    run(yarn, cases, (own, users) -> own.renewals(), "single", "hdfs", "kerberos", "brief-tokens");
  }

  private static void run(Yarn yarn, Cases cases, Group group, String... flags) throws Exception {
    try (Sandbox accumulo =
        Sandbox.start("accumulo", yarn.work().resolve(flags[flags.length - 1]), flags)) {
      Properties own = accumulo.properties();
      Properties users = accumulo.properties();
      users.putAll(Map.of("auth.principal", Yarn.USER, "auth.token", "user.keytab"));
      // Stands for a token: wherever one is written out, the name of its class is beside it.
      cases.sweep().lookFor("clientImpl.DelegationTokenImpl");
      PrivilegedExceptionAction<Boolean> asAdmin =
          () -> {
            try (AccumuloClient admin = Accumulo.newClient().from(own).build()) {
              KerberosCases started =
                  new KerberosCases(yarn, cases, admin, yarn.save("kerberos", users));
              new Counts(admin).fill("labelled");
              started.admit();
              group.run(started, users);
            }
            return true;
          };
      UserGroupInformation.loginUserFromKeytabAndReturnUGI(
              own.getProperty("auth.principal"), own.getProperty("auth.token"))
          .doAs(asAdmin);
    }
  }

  private void jobs(Properties users) throws Exception {
    Counts counts = new Counts(admin);
    mapReduce(counts);
    String text = yarn.upload("text", Counts.TEXT);
    for (SparkLine line : SparkLine.values()) {
      for (String mode : List.of("client", "cluster")) {
        String prefix = line + "_" + mode;
        cases.check(
            "Kerberos: the main job on " + line + " in " + mode + " mode",
            () -> {
              List<String> words =
                  new ArrayList<>(
                      mode.equals("cluster") ? List.of("--files", properties) : List.of());
              words.addAll(
                  List.of(
                      "--class",
                      MAIN,
                      Yarn.JAR,
                      "word-count",
                      "--prefix",
                      prefix,
                      "--staging",
                      yarn.directory("staging", 0777),
                      mode.equals("cluster") ? "kerberos.properties" : properties,
                      text));
              yarn.spark(line, mode, words.toArray(String[]::new)).success();
              counts.requireWordCount(prefix);
            });
      }
    }
    cases.check(
        "Kerberos: a keytab of another user than the process's",
        () -> {
          Properties admins = new Properties();
          admins.putAll(users);
          admins.putAll(
              Map.of("auth.principal", admin.whoami(), "auth.token", "../hadoop/admin.keytab"));
          admin
              .securityOperations()
              .changeUserAuthorizations(admin.whoami(), new Authorizations("open", "secret"));
          yarn.hadoopJar("totals", yarn.save("admin", admins), "labelled", "by_admin").success();
          counts.require("by_admin", Map.of("a", "1111", "z", "1111"));
          admins.put("auth.token", "user.keytab");
          Cases.requireRefusal(
              yarn.hadoopJar("totals", yarn.save("admin", admins), "labelled", "never"),
              "Kerberos refuses");
        });
  }

  private void renewals() {
    Map<String, String> written =
        IntStream.range(0, Lingering.CELLS)
            .boxed()
            .collect(Collectors.toMap(i -> "r" + i, i -> "1"));
    for (SparkLine line : SparkLine.values()) {
      String mode = line == SparkLine.SPARK_3 ? "client" : "cluster";
      cases.check(
          "Kerberos: a job outlives its token on " + line + " in " + mode + " mode",
          () -> {
            linger(line, mode, line.name(), true).success();
            new Counts(admin).require(line + "_copy", written);
          });
    }
    cases.check(
        "Kerberos: a job outlives its token only if Spark renews it",
        () -> {
          Command.Result job = linger(SparkLine.SPARK_4, "client", "unrenewed", false);
          Cases.require(job.exitCode() != 0 && job.err().contains("expired at"), true);
        });
  }

  private Command.Result linger(SparkLine line, String mode, String table, boolean renewed)
      throws IOException, InterruptedException {
    List<String> words =
        new ArrayList<>(mode.equals("cluster") ? List.of("--files", properties) : List.of());
    words.addAll(
        List.of(
            "--conf",
            "spark.security.credentials.gridbridge.enabled=" + renewed,
            "--conf",
            "spark.task.maxFailures=1",
            "--conf",
            "spark.yarn.maxAppAttempts=1",
            "--jars",
            Yarn.JAR,
            "--class",
            Lingering.class.getName(),
            Project.root().resolve("testkit/suites/target/suites.jar").toString(),
            mode.equals("cluster") ? "kerberos.properties" : properties,
            table));
    return yarn.spark(line, mode, words.toArray(String[]::new));
  }

  private void admit() throws Exception {
    admin.securityOperations().createLocalUser(Yarn.USER, new PasswordToken());
    admin.securityOperations().changeUserAuthorizations(Yarn.USER, new Authorizations("open"));
    for (SystemPermission permission :
        List.of(SystemPermission.CREATE_TABLE, SystemPermission.OBTAIN_DELEGATION_TOKEN)) {
      admin.securityOperations().grantSystemPermission(Yarn.USER, permission);
    }
    for (TablePermission permission : List.of(TablePermission.READ, TablePermission.ALTER_TABLE)) {
      admin.securityOperations().grantTablePermission(Yarn.USER, "labelled", permission);
    }
    admin
        .securityOperations()
        .grantNamespacePermission(admin.whoami(), "", NamespacePermission.READ);
  }

  private void mapReduce(Counts counts) throws IOException, InterruptedException {
    cases.check(
        "Kerberos: MapReduce is refused a snapshot of files that it may not read",
        () ->
            Cases.requireRefusal(
                yarn.hadoopJar(
                    "totals", "-Dgridbridge.read.mode=snapshot", properties, "labelled", "never"),
                "read.mode=live"));
    yarn.openAccumulosFiles();
    for (String mode : List.of("live", "snapshot", "offline")) {
      boolean bulk = !mode.equals("live");
      cases.check(
          "Kerberos: MapReduce reads "
              + mode
              + " what it may see, and "
              + (bulk ? "bulk-loads" : "writes"),
          () -> {
            if (mode.equals("offline")) {
              admin.tableOperations().offline("labelled", true);
            }
            try {
              List<String> words =
                  new ArrayList<>(
                      List.of(
                          "totals",
                          "-Dgridbridge.read.mode=" + mode,
                          properties,
                          "labelled",
                          mode));
              if (bulk) {
                words.addAll(List.of("--staging", yarn.directory("staging", 0777)));
              }
              yarn.hadoopJar(words.toArray(String[]::new)).success();
              counts.require(mode, Counts.VISIBLE);
              words.add("-Dgridbridge.accumulo.authorizations=open,secret");
              Cases.requireRefusal(yarn.hadoopJar(words.toArray(String[]::new)), "secret");
            } finally {
              admin.tableOperations().online("labelled", true);
            }
          });
    }
  }
}
