package io.gridbridge.testkit;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** The checkout that this class was built in. */
public final class Project {
  private Project() {}

  public static Path root() {
    for (Path at = Path.of(System.getProperty("gridbridge.root", "")).toAbsolutePath();
        at != null;
        at = at.getParent()) {
      if (Files.isRegularFile(at.resolve("testkit/core/pom.xml"))) {
        return at;
      }
    }
    throw new IllegalStateException("Run from within the checkout, or set -Dgridbridge.root.");
  }

  /** A built module's classes and its dependencies. */
  public static String classpath(String module) throws IOException {
    Path target = root().resolve(module).resolve("target");
    return target.resolve("classes")
        + File.pathSeparator
        + Files.readString(target.resolve("classpath")).strip();
  }

  public static void deleteTree(Path directory) throws IOException {
    try (Stream<Path> paths = Files.walk(directory)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    }
  }
}
