package io.gridbridge.eventuate.internal.endpoint;

import io.gridbridge.mapreduce.GridException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The events of a log between two numbers. It asks for a page while the last is in use. Akka drops
 * a reply that exceeds its frame without a word, so each page is sized by the largest event of the
 * one before it, and the events of one that is late are asked for one by one. Each reply that is
 * dropped is an error in the application's log.
 */
final class Pager implements AutoCloseable {
  /** Akka's usual frame has 128,000 bytes, and a reply holds more than its events. */
  private static final int PAGE_BYTES = 110_000;

  private static final int GROWTH = 8;
  private static final Duration LATE = Duration.ofSeconds(1);

  private final Endpoint endpoint;
  private final String log;
  private final long last;
  private final int mostEvents;
  private final List<Future<?>> asked = new ArrayList<>();
  private CompletableFuture<Remoting.Letter> answer = new CompletableFuture<>();
  private long from;
  private long singlyBefore;
  private int events = 1;
  private int pageBytes = PAGE_BYTES;

  Pager(Endpoint endpoint, String log, long from, long last, int mostEvents) {
    this.endpoint = endpoint;
    this.log = log;
    this.from = from;
    this.last = last;
    this.mostEvents = mostEvents;
  }

  /** Null at the end. The last page may go beyond it. */
  @Nullable List<byte[]> next() {
    if (from > last) {
      return null;
    }
    Replication.Page page = endpoint.call("read log " + log + " from", this::fetch);
    if (page.progress() < from) {
      // Its last events may be deleted, but an application that has lost them must not pass for
      // that.
      long present = endpoint.last(log);
      if (present < last) {
        throw new GridException(
            String.format(
                "Log %s went back from number %s to %s while it was read.", log, last, present));
      }
      from = Long.MAX_VALUE;
      return null;
    }
    from = page.progress() + 1;
    int largest = page.events().stream().mapToInt(event -> event.length).max().orElse(0);
    events =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(mostEvents, (long) events * GROWTH),
                    pageBytes / (largest + Integer.BYTES)));
    // A page of several events was only slow.
    singlyBefore = page.events().size() > 1 ? 0 : singlyBefore;
    events = from < singlyBefore ? 1 : events;
    if (from <= last) {
      endpoint.call("read log " + log + " from", this::ask);
    }
    return page.events();
  }

  @Override
  public void close() {
    asked.forEach(reply -> reply.cancel(false));
    asked.clear();
  }

  /** Whichever of the replies comes first will do, as all start at the same number. */
  private Replication.Page fetch(Association link) throws IOException {
    try {
      if (asked.isEmpty()) {
        ask(link);
      }
      while (true) {
        Optional<Remoting.Letter> reply =
            Association.await(answer, events == 1 ? endpoint.patience() : LATE);
        if (reply.isPresent()) {
          return Replication.page(reply.get());
        } else if (events == 1) {
          throw unanswered(link);
        }
        singlyBefore = from + events;
        events = 1;
        // Later pages leave room for another large event.
        pageBytes = Math.max(PAGE_BYTES / GROWTH, pageBytes / 2);
        ask(link);
      }
    } finally {
      close();
    }
  }

  /**
   * An endpoint that serves the empty page after its log's end is active, so the event is at fault.
   */
  private IOException unanswered(Association link) throws IOException {
    Future<Remoting.Letter> empty = endpoint.askPage(link, log, endpoint.last(log) + 1, 1);
    asked.add(empty);
    if (Association.await(empty, endpoint.patience()).isPresent()
        && Association.await(answer, LATE).isEmpty()) {
      throw new GridException(
          String.format(
              "The endpoint at %s does not send the event of log %s at or after number %s. If that exceeds the application's maximum-frame-size, raise it there.",
              endpoint.address(), log, from));
    }
    return new IOException("it does not answer, and may not be activated");
  }

  private int ask(Association link) throws IOException {
    events = (int) Math.min(events, last - from + 1);
    CompletableFuture<Remoting.Letter> reply = endpoint.askPage(link, log, from, events);
    answer = asked.isEmpty() ? reply : answer.applyToEither(reply, Function.identity());
    asked.add(reply);
    return events;
  }
}
