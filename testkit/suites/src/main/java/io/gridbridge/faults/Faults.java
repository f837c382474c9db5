package io.gridbridge.faults;

import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.SparkSession;

/** Runs the named groups of cases under spark-submit. Takes a seed, then the names. */
public final class Faults {
  private Faults() {}

  public static void main(String[] arguments) throws Exception {
    Report report = new Report();
    Path work = Files.createTempDirectory("gridbridge-faults");
    try (SparkSession spark =
        SparkSession.builder()
            .appName("faults")
            .config("spark.sql.shuffle.partitions", 2)
            .getOrCreate()) {
      for (String name : List.of(arguments).subList(1, arguments.length)) {
        Random random = new Random(Long.parseLong(arguments[0]) ^ name.hashCode());
        Path directory = work.resolve(name);
        if (name.equals("jobs")) {
          JobFaults.run(spark, directory, random, report);
        } else if (name.equals("mirrors")) {
          MirrorFaults.run(directory, random, report);
        } else {
          ServerFaults.run(spark, Subject.named(name), directory, random, report);
        }
      }
    } finally {
      Processes.killDescendants(ProcessHandle.current());
      Project.deleteTree(work);
    }
    System.out.println(report);
    System.exit(report.allKept() ? 0 : 1);
  }
}
