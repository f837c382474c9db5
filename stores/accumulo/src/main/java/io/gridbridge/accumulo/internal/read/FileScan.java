package io.gridbridge.accumulo.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Closer;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.raw.MergedCells;
import io.gridbridge.accumulo.internal.raw.SortedCells;
import io.gridbridge.accumulo.internal.read.cells.CellCursor;
import io.gridbridge.accumulo.internal.read.cells.Columns;
import io.gridbridge.accumulo.internal.read.cells.IteratorStack;
import io.gridbridge.accumulo.internal.read.cells.PlainCursor;
import io.gridbridge.accumulo.internal.read.cells.StackCursor;
import io.gridbridge.accumulo.internal.read.cells.Work;
import io.gridbridge.accumulo.internal.read.plan.TabletFiles;
import io.gridbridge.accumulo.internal.records.RecordMaker;
import io.gridbridge.accumulo.internal.rfile.RFileFormat;
import io.gridbridge.accumulo.internal.rfile.blocks.BlockFile;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.conf.AccumuloConfiguration;
import org.apache.accumulo.core.conf.Property;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.file.FileSKVIterator;
import org.apache.accumulo.core.iterators.IteratorEnvironment;
import org.apache.accumulo.core.iterators.SortedKeyValueIterator;
import org.apache.accumulo.core.iterators.user.VersioningIterator;
import org.apache.accumulo.core.iteratorsImpl.system.MultiIterator;
import org.apache.accumulo.core.iteratorsImpl.system.SystemIteratorUtil;
import org.apache.accumulo.core.iteratorsImpl.system.TimeSettingIterator;
import org.apache.accumulo.core.sample.impl.SamplerConfigurationImpl;

/** Reads a tablet from its files, with the result that a server would give. */
record FileScan(AccumuloClient client, Request request, Work work, Closer opened) {

  CellCursor open(Work.Piece piece) throws IOException {
    List<IteratorSetting> added = request.find(ScanSettings.ITERATORS).orElse(List.of());
    boolean afterTheTables = request.get(ScanSettings.CLIENT_SIDE);
    List<IteratorSetting> iterators =
        IteratorStack.ofScan(work.settings(), afterTheTables ? List.of() : added);
    AccumuloConfiguration table = RFileFormat.configuration(work.settings());
    byte[] defaultVisibility =
        table.get(Property.TABLE_DEFAULT_SCANTIME_VISIBILITY).getBytes(UTF_8);
    Columns columns = Columns.of(request);

    OptionalInt versions =
        added.isEmpty() ? versionsIfPlain(iterators, table) : OptionalInt.empty();
    Optional<SortedCells> blocks =
        versions.isPresent() ? blockSource(piece, columns) : Optional.empty();
    if (blocks.isPresent()) {
      return new PlainCursor(
          blocks.get(),
          work,
          piece,
          new PlainCursor.Rules(
              columns, versions.getAsInt(), defaultVisibility, RecordMaker.of(request)),
          opened);
    }
    IteratorEnvironment environment = IteratorStack.environment(client, work, request);
    SortedKeyValueIterator<Key, Value> stack =
        SystemIteratorUtil.setupSystemScanIterators(
            librarySource(piece), columns.all(), work.authorizations(), defaultVisibility, table);
    stack = IteratorStack.build(stack, iterators, environment, work);
    return new StackCursor(
        afterTheTables ? IteratorStack.build(stack, added, environment, work) : stack,
        piece,
        columns,
        opened);
  }

  /** How many versions the table keeps, if a {@link PlainCursor} can do all that it asks for. */
  private OptionalInt versionsIfPlain(
      List<IteratorSetting> iterators, AccumuloConfiguration table) {
    if (request.find(ScanSettings.SAMPLER).isPresent()
        || !table.get(Property.TABLE_DELETE_BEHAVIOR).equalsIgnoreCase("process")) {
      return OptionalInt.empty();
    }
    int versions = Integer.MAX_VALUE;
    for (IteratorSetting iterator : iterators) {
      String kept = iterator.getOptions().getOrDefault("maxVersions", "1");
      if (!iterator.getIteratorClass().equals(VersioningIterator.class.getName())
          || !kept.matches("[1-9]\\d{0,8}")) {
        return OptionalInt.empty();
      }
      versions = Math.min(versions, Integer.parseInt(kept));
    }
    return OptionalInt.of(versions);
  }

  /** Empty if a file is in an older format. The piece's ranges already lie within its bounds. */
  private Optional<SortedCells> blockSource(Work.Piece piece, Columns columns) {
    List<SortedCells> sources = new ArrayList<>();
    for (Work.DataFile file : piece.files()) {
      BlockFile blocks =
          openFile(file, () -> new TabletFiles(work, request.hadoop()).openBlocks(file));
      if (!blocks.isCurrentVersion()) {
        return Optional.empty();
      }
      sources.addAll(blocks.scanners(columns.families(), file.time()));
    }
    return Optional.of(MergedCells.of(sources));
  }

  private SortedKeyValueIterator<Key, Value> librarySource(Work.Piece piece) {
    Optional<SamplerConfigurationImpl> sampler =
        request.find(ScanSettings.SAMPLER).map(SamplerConfigurationImpl::new);
    List<SortedKeyValueIterator<Key, Value>> sources = new ArrayList<>();
    for (Work.DataFile file : piece.files()) {
      FileSKVIterator whole =
          openFile(file, () -> new TabletFiles(work, request.hadoop()).openReader(file));
      FileSKVIterator reader = sampler.isPresent() ? whole.getSample(sampler.get()) : whole;
      if (reader == null) {
        throw new GridException(
            file.path()
                + " has no sample from that sampler; compact table "
                + request.table()
                + " to build it.");
      }
      sources.add(file.time() < 0 ? reader : new TimeSettingIterator(reader, file.time()));
    }
    return new MultiIterator(sources, piece.bounds());
  }

  private interface Opening<T> {
    T open() throws IOException;
  }

  private <T extends AutoCloseable> T openFile(Work.DataFile file, Opening<T> opening) {
    try {
      T open = opening.open();
      opened.register(
          () -> {
            try {
              open.close();
            } catch (Exception e) {
              throw new IOException("Cannot close " + file.path(), e);
            }
          });
      return open;
    } catch (IOException | UncheckedIOException e) {
      throw TabletFiles.unreadable(file, e);
    }
  }
}
