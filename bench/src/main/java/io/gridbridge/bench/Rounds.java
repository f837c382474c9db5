package io.gridbridge.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Times contenders in turn: one warm-up, then the rounds, each starting with another contender. */
public record Rounds(int count, String only) {
  /** A step of a contender's turn. */
  public interface Step {
    void run() throws Exception;
  }

  /** Only {@code timed} is timed. {@code after} checks the result, and throws if it is wrong. */
  public record Contender(String name, Step before, Step timed, Step after) {}

  public boolean includes(String title) {
    return title.contains(only);
  }

  /** Prints each contender's times and returns their medians in seconds, in the order given. */
  public double[] time(String title, List<Contender> contenders) throws Exception {
    double[][] seconds = new double[contenders.size()][count];
    for (int round = -1; round < count; round++) {
      for (int turn = 0; turn < contenders.size(); turn++) {
        int who = Math.floorMod(round + turn, contenders.size());
        Contender contender = contenders.get(who);
        contender.before().run();
        System.err.println(title + ": " + contender.name());
        long start = System.nanoTime();
        contender.timed().run();
        seconds[who][Math.max(0, round)] = (System.nanoTime() - start) / 1e9;
        contender.after().run();
      }
    }
    System.out.println(title);
    double[] medians = new double[contenders.size()];
    for (int who = 0; who < medians.length; who++) {
      double[] own = seconds[who];
      Arrays.sort(own);
      medians[who] = (own[count / 2] + own[(count - 1) / 2]) / 2;
      System.out.printf(
          Locale.ROOT,
          "  %-34s %6.2f s (%.2f-%.2f)%n",
          contenders.get(who).name(),
          medians[who],
          own[0],
          own[count - 1]);
    }
    return medians;
  }

  /** Prints how many times as fast ours is, beside the target if there is one. */
  public static void ratio(String what, double ours, double theirs, double target) {
    print(what, theirs / ours, target, theirs / ours >= target);
  }

  /** Prints how many times as long ours takes, beside the most that it should. */
  public static void multiple(String what, double ours, double theirs, double most) {
    print(what, ours / theirs, most, ours / theirs <= most);
  }

  private static void print(String what, double ratio, double target, boolean met) {
    String verdict =
        target == 0
            ? ""
            : String.format(Locale.ROOT, "  target %.2fx: %s", target, met ? "met" : "MISSED");
    System.out.printf(Locale.ROOT, "  => %-40s %5.2fx%s%n", what, ratio, verdict);
  }
}
