package io.gridbridge.testkit.applications;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Answers each line of its input with one line. A command is {@code fill}, {@code change} or {@code
 * show}, followed by the store, the kind, the client properties and the table, with tabs between.
 */
public final class ShopMain {
  private ShopMain() {}

  public static void main(String[] unused) throws IOException {
    Map<List<String>, Shop> shops = new HashMap<>();
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      List<String> words = List.of(line.split("\t", -1));
      Properties client = new Properties();
      client.load(new StringReader(Files.readString(Path.of(words.get(3)))));
      try {
        System.out.println(
            "done "
                + run(
                    words.get(0),
                    shops.computeIfAbsent(
                        words.subList(1, 4), key -> Shop.open(key.get(0), key.get(1), client)),
                    words.get(4)));
      } catch (RuntimeException e) {
        e.printStackTrace();
        System.out.println("done with " + String.valueOf(e).replace('\n', ' '));
      }
    }
    shops.values().forEach(Shop::close);
  }

  private static String run(String command, Shop shop, String table) {
    if (command.equals("fill")) {
      shop.create(table);
      shop.put(table, 1, 5, false);
      shop.put(table, 5, 6, true);
    } else if (command.equals("change")) {
      shop.remove(table, 1);
      shop.put(table, 6, 7, true);
    }
    return IntStream.rangeClosed(1, 6)
        .mapToObj(number -> shop.show(table, number))
        .collect(Collectors.joining("\t"));
  }
}
