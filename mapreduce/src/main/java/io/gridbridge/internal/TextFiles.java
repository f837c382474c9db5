package io.gridbridge.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;

/** Decodes text as editors really save it. */
public final class TextFiles {
  private TextFiles() {}

  /**
   * Follows a byte-order mark, recognizes UTF-16 without one, and otherwise takes UTF-8 where the
   * bytes are valid as such and Latin-1 where they are not.
   */
  public static String decode(byte[] bytes) {
    Charset charset = detect(bytes);
    String text;
    try {
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      text = new String(bytes, charset.equals(UTF_8) ? ISO_8859_1 : charset);
    }
    // The second is a UTF-8 mark in front of text that was later edited as Latin-1.
    for (String mark : List.of("\uFEFF", "\u00EF\u00BB\u00BF")) {
      while (text.startsWith(mark)) {
        text = text.substring(mark.length());
      }
    }
    return text;
  }

  /** Tells the encoding from the first bytes of a file. */
  public static Charset detect(byte[] start) {
    if (start.length < 2) {
      return UTF_8;
    }
    int first = start[0] & 0xff;
    int second = start[1] & 0xff;
    boolean littleEndian = (first == 0xff && second == 0xfe) || (first != 0 && second == 0);
    if (start.length >= 4 && littleEndian && start[2] == 0 && start[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (start.length >= 4 && first == 0 && second == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (littleEndian) {
      return UTF_16LE;
    }
    return (first == 0xfe && second == 0xff) || first == 0 ? UTF_16BE : UTF_8;
  }
}
