import dev.pobga.client.DecisionFeed;
import dev.pobga.client.PobgaClient;
import java.time.Duration;
import java.util.Arrays;

/** Takes a broker's address and some learners, and prints their decisions in force. */
public final class PrintDecisions {
  public static void main(String[] args) {
    String[] learners = Arrays.copyOfRange(args, 1, args.length);
    try (PobgaClient client = PobgaClient.connect(args[0]);
        DecisionFeed feed = client.follow(learners)) {
      for (int i = 0; i < learners.length; i++) {
        System.out.println(feed.next(Duration.ofMinutes(1)).orElseThrow());
      }
    }
  }
}
