package io.gridbridge.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.SparkLine;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.invoke.MethodType;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The code is compiled against Spark 3.5, and must fit beside either line's own classes. */
class SparkLinkageIT {
  private static final Pattern CALL =
      Pattern.compile(
          "= (Interface)?Methodref .*// ((?:org/apache/spark|scala)/\\S+)\\.\"?([^\":]+)\"?:(\\S+)");

  @Test
  void everyCallIntoSparkLinksOnSpark4() throws Exception {
    List<String> arguments = new ArrayList<>(List.of("-v", "-p"));
    for (String module : List.of("spark", "spark-marshalling", "jobs", "spark-examples")) {
      try (Stream<Path> files = Files.walk(Project.root().resolve(module + "/target/classes"))) {
        files.map(Path::toString).filter(name -> name.endsWith(".class")).forEach(arguments::add);
      }
    }
    StringWriter listing = new StringWriter();
    assertThat(
            ToolProvider.findFirst("javap")
                .orElseThrow()
                .run(
                    new PrintWriter(listing),
                    new PrintWriter(listing),
                    arguments.toArray(String[]::new)))
        .isZero();
    List<MatchResult> calls = CALL.matcher(listing.toString()).results().toList();
    assertThat(calls).hasSizeGreaterThan(300);

    List<URL> jars = new ArrayList<>();
    try (Stream<Path> files = Files.list(SparkLine.SPARK_4.home().resolve("jars"))) {
      for (Path jar : files.toList()) {
        jars.add(jar.toUri().toURL());
      }
    }
    try (URLClassLoader spark4 =
        new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      assertThat(
              calls.stream()
                  .filter(call -> !links(call, spark4))
                  .map(call -> call.group(2) + "." + call.group(3) + call.group(4))
                  .distinct())
          .isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(SparkLine.class)
  void theShadedJarHoldsNoClassThatSparkShips(SparkLine line) throws IOException {
    Set<String> ours = classes(Path.of(Shared.JAR));
    assertThat(ours)
        .hasSizeGreaterThan(10_000)
        .noneMatch(name -> name.startsWith("org/springframework"));
    try (Stream<Path> jars = Files.list(line.home().resolve("jars"))) {
      for (Path jar : jars.toList()) {
        assertThat(classes(jar).stream().filter(ours::contains)).as(jar.toString()).isEmpty();
      }
    }
  }

  private static Set<String> classes(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.endsWith(".class"))
          .collect(Collectors.toSet());
    }
  }

  private static boolean links(MatchResult call, ClassLoader spark) {
    try {
      Class<?> owner = Class.forName(call.group(2).replace('/', '.'), false, spark);
      MethodType type = MethodType.fromMethodDescriptorString(call.group(4), spark);
      if (call.group(3).equals("<init>")) {
        return owner.getDeclaredConstructor(type.parameterArray()) != null;
      }
      return owner.isInterface() == (call.group(1) != null)
          && Stream.of(owner.getMethods(), owner.getDeclaredMethods(), Object.class.getMethods())
              .flatMap(Stream::of)
              .anyMatch(
                  method ->
                      method.getName().equals(call.group(3))
                          && MethodType.methodType(
                                  method.getReturnType(), method.getParameterTypes())
                              .equals(type));
    } catch (ReflectiveOperationException | TypeNotPresentException missing) {
      return false;
    }
  }
}
