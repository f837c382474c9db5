package io.gridbridge.eventuate;

import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Properties;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/** An endpoint on real Akka remoting, whose logs a test fills. */
final class Application implements AutoCloseable {
  private final Path directory;
  private Sandbox sandbox;

  Application(Path directory) throws IOException {
    this.directory = directory;
    start();
  }

  void start() throws IOException {
    sandbox = Sandbox.start("endpoint", directory);
  }

  /** With properties that outlast a restart. */
  Frames frames(String... more) throws IOException {
    Properties client = new Properties();
    client.setProperty(
        "eventuate.endpoint", "127.0.0.1:" + Files.readString(directory.resolve("port")));
    for (int i = 0; i < more.length; i += 2) {
      client.setProperty(more[i], more[i + 1]);
    }
    return new Frames(Sandbox.of(Files.createTempDirectory(directory, "client"), client));
  }

  String create(LongStream numbers) throws IOException {
    String log = "Log" + Engines.uniqueName();
    emit(log, numbers, number -> "" + number);
    return log;
  }

  void emit(String log, LongStream numbers, LongFunction<String> payload) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    for (long number : numbers.toArray()) {
      byte[] event =
          Format.encode(
              "payload { serializer: 20 bytes: '%s' } emitter: 'e' time: %d vector { entry { process: 'A_%s' number: %d } } process: 'A_%3$s' log: 'A_%3$s' number: %4$d"
                  .formatted(payload.apply(number), System.currentTimeMillis(), log, number));
      out.writeLong(number);
      out.writeInt(event.length);
      out.write(event);
    }
    append(log, bytes.toByteArray());
  }

  void deleteTo(String log, long number) throws IOException {
    append(log, ByteBuffer.allocate(12).putLong(number).array());
  }

  Path file(String log) {
    return directory.resolve("logs").resolve(log);
  }

  String output() throws IOException {
    return Files.readString(directory.resolve("sandbox.log"));
  }

  @Override
  public void close() {
    sandbox.close();
  }

  private void append(String log, byte[] bytes) throws IOException {
    Files.write(file(log), bytes, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }
}
