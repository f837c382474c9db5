package io.gridbridge.bulk.internal;

import io.gridbridge.bulk.spi.SortedFile;
import io.gridbridge.internal.UserFiles;
import io.gridbridge.mapreduce.GridException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/**
 * One load's own folder within the user's staging directory. Nothing outside that folder is ever
 * changed. docs/bulk-load.md describes the format.
 */
record Staging(String folder) implements Serializable {
  private static final String FORMAT = "1";
  private static final String FOLDER_PREFIX = "gridbridge-load-";
  private static final Pattern FOLDER = Pattern.compile(FOLDER_PREFIX + "[0-9a-f-]{36}");

  /** Written before the first import call; from then on, files may belong to the store. */
  private static final String IMPORTING = "importing.properties";

  /** Checks the directory and picks a name for this load's folder. Creates nothing. */
  static Staging within(String directory, List<String> tables, Configuration hadoop)
      throws IOException {
    if (directory.isBlank()) {
      throw new GridException("The staging directory's name is empty.");
    }
    Path given = new Path(directory);
    FileSystem files = fileSystem(given, hadoop);
    Path root = files.makeQualified(given);
    if (files.exists(root)) {
      if (!files.getFileStatus(root).isDirectory()) {
        throw new GridException("Staging directory " + directory + " is a file.");
      }
      for (FileStatus entry : files.listStatus(root)) {
        if (!entry.isDirectory() || !FOLDER.matcher(entry.getPath().getName()).matches()) {
          throw new GridException(
              "Staging directory "
                  + directory
                  + " holds "
                  + entry.getPath().getName()
                  + ", which no bulk load put there; name a new or empty directory.");
        }
        refuseUnfinishedImport(entry.getPath(), tables, files, hadoop);
      }
    }
    return new Staging(new Path(root, FOLDER_PREFIX + UUID.randomUUID()).toString());
  }

  /** Without checksum files on the local disk, since a store would not move those along. */
  static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
    FileSystem files = path.getFileSystem(hadoop);
    return files instanceof LocalFileSystem local ? local.getRawFileSystem() : files;
  }

  /** Where every task attempt writes its files. */
  Path attempts() {
    return new Path(folder, "attempts");
  }

  /** Where MapReduce commits the lists of its tasks' files. */
  Path lists() {
    return new Path(folder, "lists");
  }

  void create(Configuration hadoop) throws IOException {
    if (!fileSystem(attempts(), hadoop).mkdirs(attempts())) {
      throw new GridException("Cannot create the staging directory " + folder + ".");
    }
  }

  /** Moves the files of one import call into a directory of their own. */
  Path gather(int table, String batch, List<SortedFile> chosen, Configuration hadoop)
      throws IOException {
    Path directory = new Path(folder, "table-" + table + "-" + batch);
    FileSystem files = fileSystem(directory, hadoop);
    files.mkdirs(directory);
    for (SortedFile file : chosen) {
      Path written = new Path(attempts(), file.name());
      if (!files.exists(written) || !files.rename(written, new Path(directory, file.name()))) {
        throw new GridException(
            "Cannot collect the staged file "
                + written
                + "; the driver and all tasks must share the staging directory's file system.");
      }
    }
    return directory;
  }

  /** Fails if it was called before, so that no load is imported twice. */
  void markImporting(List<String> tables, Configuration hadoop) throws IOException {
    Properties mark = new Properties();
    mark.setProperty("format", FORMAT);
    mark.setProperty("tables", String.join(",", tables));
    Path path = new Path(folder, IMPORTING);
    try (OutputStream out = fileSystem(path, hadoop).create(path, false)) {
      mark.store(out, null);
    }
  }

  boolean isImporting(Configuration hadoop) throws IOException {
    Path path = new Path(folder, IMPORTING);
    return fileSystem(path, hadoop).exists(path);
  }

  /** Leaves only the gathered files. */
  void deleteScratch(Configuration hadoop) throws IOException {
    for (Path scratch : List.of(attempts(), lists())) {
      fileSystem(scratch, hadoop).delete(scratch, true);
    }
  }

  void delete(Configuration hadoop) throws IOException {
    Path path = new Path(folder);
    fileSystem(path, hadoop).delete(path, true);
  }

  private static void refuseUnfinishedImport(
      Path other, List<String> tables, FileSystem files, Configuration hadoop) throws IOException {
    Path path = new Path(other, IMPORTING);
    if (!files.exists(path)) {
      return;
    }
    Properties mark = new Properties();
    mark.load(new ByteArrayInputStream(UserFiles.read(path, "The staging mark", 1 << 20, hadoop)));
    if (!FORMAT.equals(mark.getProperty("format")) || mark.getProperty("tables") == null) {
      throw new GridException(
          path + " is cut short or from a newer GridBridge; name another staging directory.");
    }
    if (!Collections.disjoint(tables, List.of(mark.getProperty("tables").split(",")))) {
      throw new GridException(
          "An earlier load of "
              + mark.getProperty("tables")
              + " has not finished its import, so this one could"
              + " apply the data twice; check the table, then delete "
              + other
              + ".");
    }
  }
}
