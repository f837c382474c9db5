package io.gridbridge.dist;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives each bundled library the standard text of its licence, since many jars hold none. Takes the
 * list of libraries, and the folder that has a folder for each.
 */
public final class LicenceTexts {
  /** As in {@code (MIT) (CC0-1.0) A name (group:artifact:version - address)}. */
  private static final Pattern LIBRARY =
      Pattern.compile("\\s*\\((.+?)\\) [^(].*\\([^:( ]+:([^: ]+):(\\S+) - .*\\)");

  private LicenceTexts() {}

  public static void main(String[] arguments) throws IOException {
    write(Files.readAllLines(Path.of(arguments[0])), Path.of(arguments[1]));
  }

  /** Throws if SPDX knows none of a library's licences by the name that the list gives it. */
  static void write(List<String> libraries, Path folder) throws IOException {
    for (String line : libraries.stream().filter(text -> text.strip().startsWith("(")).toList()) {
      Matcher library = LIBRARY.matcher(line);
      if (!library.matches()) {
        throw new IOException("This is no library with its licences: " + line.strip());
      }
      Path own = folder.resolve(library.group(2) + "-" + library.group(3) + "-jar");
      boolean any = false;
      for (String licence : library.group(1).split("\\) \\(", -1)) {
        any |= writeText(licence, own);
      }
      if (!any) {
        throw new IOException("Add an SPDX name to licenseMerges for " + line.strip());
      }
    }
  }

  private static boolean writeText(String licence, Path folder) throws IOException {
    try (InputStream spdx =
        LicenceTexts.class.getResourceAsStream("/resources/stdlicenses/" + licence + ".json")) {
      if (spdx == null) {
        return false;
      }
      Files.writeString(
          Files.createDirectories(folder).resolve(licence + ".txt"),
          JsonParser.parseString(new String(spdx.readAllBytes(), UTF_8))
              .getAsJsonObject()
              .get("licenseText")
              .getAsString());
      return true;
    }
  }
}
