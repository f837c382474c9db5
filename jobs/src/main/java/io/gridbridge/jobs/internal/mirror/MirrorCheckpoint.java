package io.gridbridge.jobs.internal.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.stream.batches.Batch;
import io.gridbridge.spi.TableIdentity;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A mirror's folder: the target that it belongs to, and a position, which names the source. A
 * mirror into a log leaves the position to Spark, as all mirrors did at first.
 */
public final class MirrorCheckpoint {
  private static final String HEADER = "gridbridge-mirror/";
  private static final String VERSION_1 = HEADER + "1\n";
  private static final String START_ANEW =
      "give a new --checkpoint, with --overwrite if the table holds other rows";
  private static final int LONGEST = 1 << 22;

  private final Path folder;
  private final Path file;
  private final Path position;
  private final FileSystem files;

  public MirrorCheckpoint(String folder, Configuration hadoop) throws IOException {
    this.folder = new Path(folder);
    this.file = new Path(folder, "gridbridge-target");
    this.position = new Path(folder, "gridbridge-position");
    this.files = file.getFileSystem(hadoop);
  }

  /** Whether Spark has planned a batch. */
  public boolean hasBegun() throws IOException {
    return lastBatch("offsets").isPresent();
  }

  /**
   * Where the last run has come to. Empty if the target has since been dropped, or is in another
   * cluster or a restarted one, so that the two must be compared. Throws if the batches went to a
   * table of another name.
   */
  Optional<Batch> position(TableIdentity target, boolean exists) throws IOException {
    Optional<String> text = positionText();
    String recorded = text.isPresent() && files.exists(file) ? recorded() : target.toString();
    if (!recorded.endsWith("/" + target.name())) {
      check(target, exists);
    }
    return text.filter(known -> exists && recorded.equals(target.toString())).map(Batch::parse);
  }

  /** After a comparison. */
  void start(TableIdentity target, Batch done) throws IOException {
    files.delete(position, false);
    for (String sparks : List.of("commits", "offsets")) {
      files.delete(new Path(folder, sparks), true);
    }
    forget();
    record(target);
    save(done);
  }

  /** A crash may leave no position, after which the tables are compared. */
  void save(Batch done) throws IOException {
    write(position, done.text());
  }

  /** Throws unless the batches so far went to this table. A checkpoint without the file passes. */
  public void check(TableIdentity target, boolean exists) throws IOException {
    String recorded = files.exists(file) ? recorded() : target.toString();
    if (!recorded.equals(target.toString())) {
      throw new GridException(
          String.format(
              "Checkpoint %s belongs to the target %s, and not to %s; %s. If that is the same"
                  + " table with all its rows, delete %s.",
              folder, recorded, target, START_ANEW, file));
    }
    if (!exists && lastBatch("commits").isPresent()) {
      throw new GridException(
          String.format(
              "Checkpoint %s has batches for the target %s, which does not exist; %s.",
              folder, target.name(), START_ANEW));
    }
  }

  /** A start that planned no batch binds the checkpoint to nothing. */
  public void forget() throws IOException {
    files.delete(file, false);
  }

  public void record(TableIdentity target) throws IOException {
    if (!files.exists(file)) {
      write(file, VERSION_1 + target);
    }
  }

  /** By a rename, so that a crash leaves the whole file or none. */
  private void write(Path path, String text) throws IOException {
    Path draft = path.suffix(".new");
    try (OutputStream out = files.create(draft)) {
      out.write(text.getBytes(UTF_8));
    }
    files.delete(path, false);
    if (!files.rename(draft, path)) {
      throw new GridException("Cannot rename " + draft + " to " + path + ".");
    }
  }

  private Optional<String> positionText() throws IOException {
    if (files.exists(position)) {
      return Optional.of(read(position));
    }
    OptionalLong done = lastBatch("commits");
    return done.isEmpty()
        ? Optional.empty()
        : read(new Path(folder, "offsets/" + done.getAsLong()))
            .lines()
            .reduce((earlier, last) -> last);
  }

  private String recorded() throws IOException {
    String text = read(file);
    if (!text.startsWith(VERSION_1)) {
      throw new GridException(
          file + (text.startsWith(HEADER) ? " needs a newer GridBridge." : " is damaged."));
    }
    return text.substring(VERSION_1.length());
  }

  private String read(Path path) throws IOException {
    try (InputStream in = files.open(path)) {
      return new String(in.readNBytes(LONGEST), UTF_8);
    }
  }

  private OptionalLong lastBatch(String log) throws IOException {
    try {
      return Stream.of(files.listStatus(new Path(folder, log)))
          .map(batch -> batch.getPath().getName())
          .filter(name -> name.matches("\\d{1,18}"))
          .mapToLong(Long::parseLong)
          .max();
    } catch (FileNotFoundException none) {
      return OptionalLong.empty();
    }
  }
}
