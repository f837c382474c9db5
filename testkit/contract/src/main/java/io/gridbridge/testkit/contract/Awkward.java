package io.gridbridge.testkit.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Values of every atomic type that stores get wrong, and random rows and filters made of them. */
final class Awkward {
  /** SQL literals by type. No two of a type are equal to Spark, apart from the zeros. */
  static final Map<String, List<String>> VALUES = new LinkedHashMap<>();

  static {
    add("boolean", "true", "false");
    add("tinyint", "-128", "-1", "0", "7", "127");
    add("smallint", "-32768", "-1", "0", "300", "32767");
    add("int", "-2147483648", "-256", "-1", "0", "1", "2", "256", "2147483647");
    add(
        "bigint",
        "-9223372036854775808",
        "-1",
        "0",
        "9007199254740992",
        "9007199254740993",
        "9223372036854775807");
    add("float", "NaN", "Infinity", "-Infinity", "-0.0", "0.0", "0.1", "-1.5", "1.4E-45");
    add(
        "double",
        "NaN",
        "Infinity",
        "-Infinity",
        "-0.0",
        "0.0",
        "0.1",
        "-1.5",
        "4.9E-324",
        "1.7976931348623157E308");
    add("decimal(10,2)", "-99999999.99", "-10.50", "0.00", "0.01", "9.00", "10.00");
    add("decimal(38,18)", "-0.000000000000000001", "0", "99999999999999999999.999999999999999999");
    add(
        "string",
        "",
        " ",
        "a",
        "a ",
        "A",
        "ab",
        "a%",
        "a_",
        "%",
        "a*",
        "a?",
        "a.b",
        "it's",
        "' or ''='",
        "\"",
        "\\",
        "a\\%",
        "a\nb",
        "\0",
        "a\0b",
        "\1",
        "null",
        "007",
        "7",
        "é",
        "É",
        "日本",
        "\uFFEE",
        "\uD83D\uDE00");
    add("binary", "", "\0", "\0\0", "\1", "a", "a\0", "é");
    add("date", "0001-01-01", "1582-10-10", "1969-12-31", "1970-01-01", "2024-02-29", "9999-12-31");
    for (String type : List.of("timestamp", "timestamp_ntz")) {
      add(
          type,
          "0001-01-01 00:00:00",
          "1582-10-10 12:00:00",
          "1969-12-31 23:59:59.999999",
          "1970-01-01 00:00:00",
          "2024-03-31 02:30:00.000001",
          "2024-03-31 02:30:00.000002",
          "9999-12-31 23:59:59.999999");
    }
    add("interval year to month", "-1-2", "0-0", "100-11");
    add("interval day to second", "-1 02:03:04.000005", "0 00:00:00", "400 23:59:59");
  }

  static final List<String> TYPES = List.copyOf(VALUES.keySet());

  private static final List<String> OPERATORS = List.of("=", "<>", "<", "<=", ">", ">=", "<=>");
  private static final int STRING = TYPES.indexOf("string");

  private Awkward() {}

  /**
   * Columns {@code id}, and {@code v0} and onwards with one of the {@link #TYPES} each. The first
   * rows hold every value, the next is all null, and the rest are random.
   */
  static Dataset<Row> rows(Random random, int count) {
    List<Row> rows = new ArrayList<>();
    int longest = values(STRING).size();
    for (int id = 0; id < count; id++) {
      List<@Nullable Object> row = new ArrayList<>(List.of(id - count / 2));
      for (int column = 0; column < TYPES.size(); column++) {
        List<String> values = values(column);
        int pick = id < longest ? id % values.size() : random.nextInt(values.size() + 1);
        row.add(id == longest || pick == values.size() ? null : values.get(pick));
      }
      rows.add(RowFactory.create(row.toArray()));
    }
    StructType text = new StructType().add("id", DataTypes.IntegerType);
    List<String> typed = new ArrayList<>(List.of("id"));
    for (int column = 0; column < TYPES.size(); column++) {
      text = text.add("v" + column, DataTypes.StringType);
      typed.add("cast(v" + column + " as " + TYPES.get(column) + ") as v" + column);
    }
    return Frames.session().createDataFrame(rows, text).selectExpr(typed.toArray(String[]::new));
  }

  /** A filter in SQL, which leans towards the favored columns. */
  static String filter(Random random, List<Integer> favored, int depth) {
    int shape = depth == 0 ? 9 : random.nextInt(10);
    if (shape < 4) {
      String left = filter(random, favored, depth - 1);
      return shape == 0
          ? "not (" + left + ")"
          : "(" + left + (shape == 1 ? " or " : " and ") + filter(random, favored, depth - 1) + ")";
    }
    int column = random.nextBoolean() ? pick(random, favored) : random.nextInt(TYPES.size());
    String name = "v" + column;
    return switch (random.nextInt(column == STRING ? 12 : 9)) {
      case 0 -> name + pick(random, List.of(" is null", " is not null"));
      case 1 -> name + " in (" + literal(random, column) + ", " + literal(random, column) + ")";
      case 2 -> "id " + pick(random, OPERATORS) + " " + random.nextInt(-40, 40);
      case 9, 10, 11 ->
          pick(random, List.of("startswith(", "endswith(", "contains("))
              + name
              + ", "
              + literal(random, column)
              + ")";
      default -> name + " " + pick(random, OPERATORS) + " " + literal(random, column);
    };
  }

  /** An OR of this many ANDs, which a planner that wants an AND of ORs doubles with each. */
  static String wideFilter(Random random, int terms) {
    return Stream.generate(
            () ->
                "("
                    + test(random, "id")
                    + " and "
                    + test(random, "v3")
                    + " and id = "
                    + random.nextInt(-60, 60)
                    + ")")
        .limit(terms)
        .collect(Collectors.joining(" or "));
  }

  /** ANDs and ORs inside each other, this many deep. */
  static String deepFilter(Random random, int depth) {
    String test = test(random, pick(random, List.of("id", "v3", "v9")));
    return depth == 0
        ? test
        : "(" + test + (depth % 2 == 0 ? " or " : " and ") + deepFilter(random, depth - 1) + ")";
  }

  /** An ordering of this column against a value that every store can compare with. */
  static String test(Random random, String column) {
    String value =
        column.equals("v" + STRING)
            ? "'" + (char) random.nextInt('a', 'z') + "'"
            : String.valueOf(2 * random.nextInt(-20, 20) + 1);
    return column + pick(random, List.of(" < ", " >= ")) + value;
  }

  private static String literal(Random random, int column) {
    return literal(pick(random, values(column)), TYPES.get(column));
  }

  /** One of the {@link #VALUES} in SQL. */
  static String literal(String value, String type) {
    String hex = HexFormat.of().formatHex(value.getBytes(UTF_8));
    return "cast(cast(x'" + hex + "' as string) as " + type + ")";
  }

  private static List<String> values(int column) {
    return requireNonNull(VALUES.get(TYPES.get(column)));
  }

  static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static void add(String type, String... values) {
    VALUES.put(type, List.of(values));
  }
}
