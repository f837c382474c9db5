package io.gridbridge.spi;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** One table and the checked options that a job gave for it. */
public final class Request {
  /** What an engine tells a store of its records, beside the options that users give. */
  public enum Hint {
    SERIALIZABLE,
    ROWS,
    TO_CHANGE;

    public Options option() {
      return Options.of(key(), "true");
    }

    private String key() {
      return "hint." + name();
    }
  }

  private final @Nullable String table;
  private final Options options;
  private final Configuration hadoop;

  public Request(@Nullable String table, Options options, Configuration hadoop) {
    this.table = table;
    this.options = options;
    this.hadoop = hadoop;
  }

  public String table() {
    return findTable().orElseThrow(() -> new GridException("No table is set for this job."));
  }

  /** Empty only for a write whose records name their own tables. */
  public Optional<String> findTable() {
    return Optional.ofNullable(table);
  }

  /** Returns the given value, or else the option's default. Each call parses it anew. */
  public <T> Optional<T> find(Option<T> option) {
    String text = options.asMap().get(option.name());
    return Optional.ofNullable(text == null ? option.defaultValue() : option.parse(text));
  }

  /** As {@link #find}, for an option that has a default or is required. */
  public <T> T get(Option<T> option) {
    return find(option)
        .orElseThrow(() -> new GridException("Option " + option.name() + " must be set."));
  }

  /** A hint that each record will pass through {@link Store#serializable}. */
  public boolean wantsSerializable() {
    return has(Hint.SERIALIZABLE);
  }

  /** In planning a bulk load: whether its records are made from rows, and not by the job. */
  public boolean isOfRows() {
    return has(Hint.ROWS);
  }

  /**
   * Whether a statement will change the rows that are read, and so must miss none that any query
   * shows.
   */
  public boolean readsToChange() {
    return has(Hint.TO_CHANGE);
  }

  /** The job's configuration, for its file systems. */
  public Configuration hadoop() {
    return hadoop;
  }

  /** The same request with more options, which win over those it has. */
  public Request with(Options more) {
    return new Request(table, options.and(more), hadoop);
  }

  /** The same request on another table. */
  public Request on(String other) {
    return new Request(other, options, hadoop);
  }

  /**
   * Throws if one of these options is set; {@code work}, such as "a stream", goes into the error.
   */
  public void refuse(String work, Option<?>... unwanted) {
    for (Option<?> option : unwanted) {
      if (options.asMap().containsKey(option.name())) {
        throw new GridException("Option " + option.name() + " does not apply to " + work + ".");
      }
    }
  }

  private boolean has(Hint hint) {
    return options.asMap().containsKey(hint.key());
  }
}
