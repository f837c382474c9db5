package io.gridbridge.spi.changes;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Cursor;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Changes that the store keeps in numbered lanes. All changes to a key are in one lane. */
public non-sealed interface Journal extends ChangeSource {
  /** The positions of a lane from {@code start} up to but without {@code end}. */
  record Span(int lane, long start, long end) implements Serializable {}

  /**
   * What can be read now. Nothing will appear later before a lane's end.
   *
   * @param identity differs once positions have lost their meaning, as after a cluster's restart
   */
  record Extent(String identity, List<Span> lanes) {}

  /** Told of changes that a read cannot get. It throws, unless the user has chosen to go on. */
  interface Gaps {
    void found(String description);
  }

  /** On the driver, for every batch. Throws a {@link GridException} if the table has no journal. */
  Extent extent() throws IOException;

  /** In a task: each {@link Cursor#value()} is a {@link Change}, in order within its lane. */
  Cursor read(List<Span> spans, Gaps gaps) throws IOException;

  /** On the driver: the position after the first {@code count} changes of a span, or its end. */
  default long advance(Span span, long count) throws IOException {
    return span.start() + Math.min(count, span.end() - span.start());
  }

  /** On the driver: deals spans that are not empty out to about this many tasks. */
  default List<List<Span>> divide(List<Span> spans, int tasks) throws IOException {
    List<List<Span>> shares = new ArrayList<>();
    for (int i = 0; i < spans.size(); i++) {
      if (i < tasks) {
        shares.add(new ArrayList<>());
      }
      shares.get(i % tasks).add(spans.get(i));
    }
    return shares;
  }

  /**
   * On the driver: by lane, a checksum of the changes of each short span that can still be read
   * whole. A store gives these if a journal that was made anew may have the old one's identity.
   * Checkpoints hold them, so their rule must not change.
   */
  default Map<Integer, Integer> checksums(List<Span> spans) throws IOException {
    return Map.of();
  }

  /** Whether what lies before a lane's start was deleted on purpose, and so is no gap. */
  default boolean skipsDeleted() {
    return false;
  }
}
