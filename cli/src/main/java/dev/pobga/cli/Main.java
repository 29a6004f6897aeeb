package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.Durations;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Exits 0 for success, 2 for the user's mistake, and 1 otherwise. */
@Command(
    name = "pobga",
    description = "Learns, live on Kafka, how to split a limited resource when returns diminish.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100)
public final class Main {
  private static final String LOG_LEVEL = "org.slf4j.simpleLogger.defaultLogLevel";
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ServeCommand.class,
          ApplyCommand.class,
          DeleteCommand.class,
          SendCommand.class,
          ShowCommand.class,
          PauseCommand.class,
          ResumeCommand.class,
          RollbackCommand.class,
          ExportCommand.class,
          ImportCommand.class,
          PlanCommand.class,
          ReplayCommand.class,
          InitCommand.class);

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Print Kafka's log, and stack traces.")
  private boolean verbose;

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(args, writer(System.out), writer(System.err)));
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(stream, true, UTF_8);
  }

  static int run(String[] args, PrintWriter out, PrintWriter err) {
    Main main = new Main();
    CommandLine line = new CommandLine(main);
    commandsFor(args).forEach(command -> line.addSubcommand(new CommandLine(command)));
    return line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Duration.class, Main::duration)
        .setParameterExceptionHandler(Main::misused)
        .setExecutionExceptionHandler((error, command, parsed) -> main.failed(error, err))
        .setExecutionStrategy(
            parsed -> {
              System.setProperty(
                  LOG_LEVEL, main.verbose ? "info" : System.getProperty(LOG_LEVEL, "off"));
              // The service's warnings, such as of lost records, must not need --verbose.
              System.setProperty(
                  "org.slf4j.simpleLogger.log.dev.pobga.streams.internal.topology", "warn");
              System.setProperty("org.slf4j.simpleLogger.showDateTime", "true");
              System.setProperty(
                  "org.slf4j.simpleLogger.dateTimeFormat", "yyyy-MM-dd HH:mm:ss.SSS");
              if (!parsed.hasSubcommand() && parsed.matchedOptions().isEmpty()) {
                parsed.commandSpec().commandLine().usage(err);
                return 2;
              }
              try {
                return new CommandLine.RunLast().execute(parsed);
              } catch (OutOfMemoryError e) {
                return Failures.outOfMemory(err);
              }
            })
        .execute(args);
  }

  /** Reading every command's options is much of a short run, so a named command is read alone. */
  private static List<Class<?>> commandsFor(String[] args) {
    for (Class<?> command : COMMANDS) {
      if (args.length > 0 && command.getAnnotation(Command.class).name().equals(args[0])) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  private static Duration duration(String text) {
    try {
      return Durations.parse(text);
    } catch (InvalidInputException e) {
      throw new CommandLine.TypeConversionException(e.getMessage());
    }
  }

  private static int misused(CommandLine.ParameterException error, String[] args) {
    CommandLine command = error.getCommandLine();
    command.getErr().println("error: " + Text.printable(String.valueOf(error.getMessage())));
    CommandLine.UnmatchedArgumentException.printSuggestions(error, command.getErr());
    command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return 2;
  }

  private int failed(Exception error, PrintWriter err) {
    if (error instanceof StopSignal.Requested) {
      err.println("Stopped.");
      return StopSignal.EXIT_CODE;
    }
    if (verbose) {
      error.printStackTrace(err);
    }
    return Failures.report(error, err);
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"pobga " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
