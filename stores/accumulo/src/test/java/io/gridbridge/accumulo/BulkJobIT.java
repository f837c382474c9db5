package io.gridbridge.accumulo;

import static io.gridbridge.accumulo.Fixture.PROPERTIES;
import static io.gridbridge.accumulo.Fixture.cells;
import static io.gridbridge.accumulo.Fixture.files;
import static io.gridbridge.accumulo.Fixture.input;
import static io.gridbridge.accumulo.Fixture.job;
import static io.gridbridge.accumulo.Fixture.put;
import static io.gridbridge.accumulo.Fixture.row;
import static io.gridbridge.accumulo.Fixture.scan;
import static io.gridbridge.accumulo.Fixture.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.bulk.GridBulkLoad;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.Reducer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

class BulkJobIT {
  @TempDir Path staging;

  /** Turns rows around, so that its output is out of order. */
  public static final class Reverses extends Mapper<Key, Value, Key, Value> {
    @Override
    protected void map(Key key, Value value, Mapper<Key, Value, Key, Value>.Context context)
        throws IOException, InterruptedException {
      context.write(reversed(key), value);
    }
  }

  /** Passes records on, and fails at the end of the second reduce task. */
  public static final class FailsLate extends Reducer<Key, Value, Key, Value> {
    @Override
    protected void cleanup(Reducer<Key, Value, Key, Value>.Context context) throws IOException {
      if (context.getTaskAttemptID().getTaskID().getId() == 1) {
        throw new IOException("Planned failure");
      }
    }
  }

  private static Key reversed(Key key) {
    return new Key(
        new Text(new StringBuilder(key.getRow().toString()).reverse().toString()),
        key.getColumnFamily(),
        key.getColumnQualifier(),
        key.getColumnVisibility(),
        key.getTimestamp());
  }

  private static GridBulkLoad into(String table) {
    return GridBulkLoad.configure().clientPropertiesPath(PROPERTIES).table(table);
  }

  @Test
  void oneCallSetsUpTheShuffleAndTheImport() throws Exception {
    String to = table("3", "6");
    Job job = job(input(put(table(row(100)), cells(400))));
    job.setMapperClass(Reverses.class);

    into(to).store(job, staging.toString());

    assertThat(job.getNumReduceTasks()).isEqualTo(3);
    assertThat(job.waitForCompletion(false)).isTrue();
    assertThat(scan(to))
        .containsExactlyInAnyOrderElementsOf(
            cells(400).stream().map(cell -> new Tuple2<>(reversed(cell._1()), cell._2())).toList());
    assertThat(files(to)).hasSize(3);
    assertThat(staging).isEmptyDirectory();
  }

  @Test
  void aJobWithOneFailedReducerImportsNothing() throws Exception {
    String to = table();
    Job job = job(input(put(table(), cells(50))));
    job.setMapOutputKeyClass(Key.class);
    job.setMapOutputValueClass(Value.class);
    job.setReducerClass(FailsLate.class);
    job.setNumReduceTasks(2);
    into(to).store(job, staging.toString());

    assertThat(job.waitForCompletion(false)).isFalse();
    assertThat(scan(to)).isEmpty();
    assertThat(staging).isEmptyDirectory();
  }

  @Test
  void aMapperSetAfterTheLoadIsRefused() throws Exception {
    Job job = job(input(table()));
    into(table()).store(job, staging.toString());
    job.setMapperClass(Reverses.class);

    assertThatThrownBy(job::submit).hasMessageContaining("call store(job) last");
  }
}
