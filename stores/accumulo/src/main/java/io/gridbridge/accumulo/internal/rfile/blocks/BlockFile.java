package io.gridbridge.accumulo.internal.rfile.blocks;

import io.gridbridge.accumulo.internal.raw.SortedCells;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.file.blockfile.impl.CachableBlockFile;
import org.apache.accumulo.core.file.rfile.MultiLevelIndex;
import org.apache.accumulo.core.file.rfile.bcfile.Utils;
import org.apache.accumulo.core.spi.crypto.CryptoService;
import org.apache.accumulo.core.spi.crypto.NoCryptoService;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** An RFile opened as blocks. Accumulo's classes read the container and the index. */
public final class BlockFile implements Closeable {
  public static final String INDEX_BLOCK = "RFile.index";
  public static final int MAGIC = 0x20637474;

  /** The version that Accumulo has written since 1.8. */
  public static final int VERSION = 8;

  private final CachableBlockFile.Reader blocks;
  private final List<Group> groups = new ArrayList<>();
  private final String name;
  private final long length;
  private final boolean current;
  private final FSDataInputStream stream;
  private @Nullable ZlibBlocks zlib;

  /** A locality group. Its families are null if there were too many to record. */
  record Group(@Nullable Set<ByteSequence> families, MultiLevelIndex.Reader index) {}

  public BlockFile(String file, Configuration hadoop, CryptoService crypto) throws IOException {
    name = file;
    Path path = new Path(file);
    FileSystem files = path.getFileSystem(hadoop);
    length = files.getFileStatus(path).getLen();
    stream = files.open(path);
    blocks =
        new CachableBlockFile.Reader(
            new CachableBlockFile.CachableBuilder()
                .input(stream, file)
                .length(length)
                .conf(hadoop)
                .cryptoService(crypto));
    try (DataInputStream in = blocks.getMetaBlock(INDEX_BLOCK)) {
      current = in.readInt() == MAGIC && in.readInt() == VERSION;
      for (int left = current ? in.readInt() : 0; left > 0; left--) {
        groups.add(readGroup(in));
      }
      if (crypto instanceof NoCryptoService && codec().equals("gz") && ZlibBlocks.AVAILABLE) {
        zlib = new ZlibBlocks();
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /** False for a version that only Accumulo's own reader knows. */
  public boolean isCurrentVersion() {
    return current;
  }

  /**
   * Returns a scanner for each locality group that may hold one of the families, or for every group
   * if none is named. The scanners themselves do not filter by family. A time that is not negative
   * replaces every timestamp.
   */
  public List<SortedCells> scanners(Set<ByteSequence> families, long time) {
    List<SortedCells> scanners = new ArrayList<>();
    for (Group group : groups) {
      if (group.index().size() > 0
          && (families.isEmpty()
              || group.families() == null
              || !Collections.disjoint(families, group.families()))) {
        scanners.add(new BlockScanner(this, group.index(), time));
      }
    }
    return scanners;
  }

  /** Decompresses a block into the start of the buffer. */
  void read(MultiLevelIndex.IndexEntry block, ReadAhead ahead, byte[] buffer) throws IOException {
    if (zlib != null) {
      int size = (int) block.getCompressedSize();
      int at = ahead.load(stream, length, block.getOffset(), size);
      if (!zlib.inflate(ahead.bytes(), at, size, buffer, (int) block.getRawSize())) {
        throw new IOException(
            "The block at byte " + block.getOffset() + " of " + name + " is corrupt.");
      }
      return;
    }
    try (DataInputStream in =
        blocks.getDataBlock(block.getOffset(), block.getCompressedSize(), block.getRawSize())) {
      in.readFully(buffer, 0, (int) block.getRawSize());
    }
  }

  private String codec() throws IOException {
    try (DataInputStream in = blocks.getMetaBlock("BCFile.index")) {
      return Utils.readString(in);
    }
  }

  private Group readGroup(DataInputStream in) throws IOException {
    boolean isDefault = in.readBoolean();
    if (!isDefault) {
      in.readUTF();
    }
    int count = in.readInt();
    Set<ByteSequence> families = new HashSet<>();
    for (int i = 0; i < count; i++) {
      families.add(new ArrayByteSequence(in.readNBytes(in.readInt())));
      in.readLong();
    }
    boolean hasFirstKey = in.readBoolean();
    if (hasFirstKey) {
      new Key().readFields(in);
    }
    MultiLevelIndex.Reader index = new MultiLevelIndex.Reader(blocks, VERSION);
    index.readFields(in);
    return new Group(count < 0 ? null : families, index);
  }

  @Override
  public String toString() {
    return name;
  }

  @Override
  public void close() throws IOException {
    try (stream;
        blocks) {
      if (zlib != null) {
        zlib.close();
      }
    }
  }
}
