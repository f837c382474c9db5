package io.gridbridge.testkit.endpoint;

import akka.actor.AbstractActor;
import akka.actor.ExtendedActorSystem;
import akka.protobufv3.internal.ByteString;
import akka.protobufv3.internal.UnknownFieldSet;
import akka.protobufv3.internal.UnknownFieldSet.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.Stream;

/** Answers as Eventuate's acceptor does, and like that serves nobody once a read has crashed it. */
final class Acceptor extends AbstractActor {
  private final Path folder;
  private final Map<String, LogFile> logs = new HashMap<>();
  private boolean crashed;

  Acceptor(Path folder) {
    this.folder = folder;
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(
            Raw.class,
            message -> message.name().equals("GetReplicationEndpointInfo$"),
            message -> info())
        .match(
            Raw.class,
            message -> message.name().equals("ReplicationReadEnvelope") && !crashed,
            message -> read(message.fields()))
        .build();
  }

  @Override
  public void postRestart(Throwable reason) {
    crashed = true;
  }

  private void info() throws IOException {
    Field.Builder infos = Field.newBuilder();
    try (Stream<Path> files = Files.list(folder)) {
      for (String name : files.map(file -> file.getFileName().toString()).toList()) {
        infos.addLengthDelimited(
            UnknownFieldSet.newBuilder()
                .addField(1, bytes(ByteString.copyFromUtf8(name)))
                .addField(2, number(log(name).last()))
                .build()
                .toByteString());
      }
    }
    UnknownFieldSet info =
        UnknownFieldSet.newBuilder()
            .addField(1, bytes(ByteString.copyFromUtf8("A")))
            .addField(2, infos.build())
            .build();
    getSender()
        .tell(
            new Raw(
                "GetReplicationEndpointInfoSuccess",
                UnknownFieldSet.newBuilder().addField(1, bytes(info.toByteString())).build()),
            getSelf());
  }

  private void read(UnknownFieldSet envelope) throws IOException {
    UnknownFieldSet read = UnknownFieldSet.parseFrom(first(envelope, 1));
    long from = read.getField(1).getVarintList().get(0);
    long most = read.getField(2).getVarintList().get(0);
    long progress = from - 1;
    Field.Builder events = Field.newBuilder();
    Iterator<Map.Entry<Long, byte[]>> found = log(first(envelope, 2).toStringUtf8()).from(from);
    for (int sent = 0; sent < most && found.hasNext(); sent++) {
      Map.Entry<Long, byte[]> event = found.next();
      events.addLengthDelimited(ByteString.copyFrom(event.getValue()));
      progress = event.getKey();
    }
    ((ExtendedActorSystem) getContext().getSystem())
        .provider()
        .resolveActorRef(first(read, 6).toStringUtf8())
        .tell(new Raw("ReplicationDue$", UnknownFieldSet.getDefaultInstance()), getSelf());
    getSender()
        .tell(
            new Raw(
                "ReplicationReadSuccess",
                UnknownFieldSet.newBuilder()
                    .addField(1, events.build())
                    .addField(2, number(from))
                    .addField(3, number(progress))
                    .build()),
            getSelf());
  }

  private LogFile log(String name) throws IOException {
    LogFile log = logs.computeIfAbsent(name, missing -> new LogFile(folder.resolve(name)));
    log.catchUp();
    return log;
  }

  private static ByteString first(UnknownFieldSet message, int field) {
    return message.getField(field).getLengthDelimitedList().get(0);
  }

  private static Field bytes(ByteString value) {
    return Field.newBuilder().addLengthDelimited(value).build();
  }

  private static Field number(long value) {
    return Field.newBuilder().addVarint(value).build();
  }
}
