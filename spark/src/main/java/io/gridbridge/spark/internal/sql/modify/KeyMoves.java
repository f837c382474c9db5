package io.gridbridge.spark.internal.sql.modify;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spark.internal.sql.codec.KeyText;
import io.gridbridge.spark.internal.sql.read.RowsByKey;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.tasks.Pulling;
import io.gridbridge.spi.rows.RowSchema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The keys that a statement's rows leave and come to. */
final class KeyMoves {
  private static final int LEFT = 1;
  private static final int TAKEN = 2;
  private static final int TAKEN_TWICE = 4;

  private final KeyText text;
  private final JavaPairRDD<String, Integer> moves;

  KeyMoves(JavaRDD<Edit> edits, RowSchema schema) {
    KeyText keys = new KeyText(schema);
    this.text = keys;
    this.moves =
        edits
            .flatMapToPair(
                edit -> {
                  List<Tuple2<String, Integer>> ends = new ArrayList<>(2);
                  if (edit.departs(schema)) {
                    ends.add(new Tuple2<>(keys.print(requireNonNull(edit.before())), LEFT));
                  }
                  if (edit.arrives(schema)) {
                    ends.add(new Tuple2<>(keys.print(requireNonNull(edit.after())), TAKEN));
                  }
                  return ends.iterator();
                })
            .reduceByKey(
                (a, b) -> a | b | ((a & b & TAKEN) == 0 ? 0 : TAKEN_TWICE),
                edits.getNumPartitions());
  }

  /** A key that two rows would have: two new ones, or a new one and one that stays. */
  Optional<String> clash(RowTarget table) {
    return moves.mapPartitions(some -> clashes(some, table).iterator()).collect().stream()
        .findFirst()
        .map(text::describe);
  }

  /** A key that two rows come to. */
  Optional<String> takenTwice() {
    return moves
        .filter(move -> move._2() >= TAKEN_TWICE)
        .keys()
        .mapPartitions(
            keys ->
                keys.hasNext()
                    ? List.of(keys.next()).iterator()
                    : Collections.<String>emptyIterator())
        .collect()
        .stream()
        .findFirst()
        .map(text::describe);
  }

  /** Whether a row comes to a key that another leaves. */
  boolean overlap() {
    return moves.filter(move -> move._2() == LEFT + TAKEN).count() > 0;
  }

  /** A delete for each key that a row leaves and none comes to. */
  JavaRDD<Edit> removals() {
    KeyText keys = text;
    return moves
        .filter(move -> move._2() == LEFT)
        .map(move -> new Edit(keys.parse(move._1()), null));
  }

  /** Stops soon after the first. */
  private static List<String> clashes(Iterator<Tuple2<String, Integer>> moves, RowTarget table)
      throws IOException {
    List<String> clashes = new ArrayList<>();
    Iterator<String> taken =
        new Pulling<>() {
          @Override
          protected @Nullable String pull() {
            while (moves.hasNext() && clashes.isEmpty()) {
              Tuple2<String, Integer> move = moves.next();
              if (move._2() == TAKEN) {
                return move._1();
              } else if (move._2() >= TAKEN_TWICE) {
                clashes.add(move._1());
              }
            }
            return null;
          }
        };
    RowsByKey present = new RowsByKey(taken, table, table.open(new Configuration()), List.of());
    if (present.hasNext()) {
      clashes.add(new KeyText(table.schema()).print(present.next()));
    }
    return clashes;
  }
}
