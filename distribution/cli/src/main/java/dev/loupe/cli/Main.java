package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.cli.task.Launcher;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PartException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code loupe} command. */
@Command(
        name = "loupe",
        description = "Monocular visual SLAM from plugins: one camera's video in, a trajectory and a map out.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        usageHelpAutoWidth = true,
        sortOptions = false,
        subcommands = {
            RunCommand.class,
            RefineCommand.class,
            MergeCommand.class,
            BatchCommand.class,
            DemoCommand.class,
            EvalCommand.class,
            PipelinesCommand.class,
            PluginsCommand.class,
            AddCommand.class,
            DescribeCommand.class,
            CheckCommand.class,
            CameraCommand.class,
            CalibrateCommand.class,
            TelemetryCommand.class,
            ExportCommand.class,
            OptimizeCommand.class,
            VocabularyCommand.class,
            CompareCommand.class,
            SchemaCommand.class,
            NewPluginCommand.class,
            picocli.AutoComplete.GenerateCompletion.class,
            CommandLine.HelpCommand.class
        })
public final class Main {
    static final PrintWriter STANDARD_ERROR = new PrintWriter(System.err, true, StandardCharsets.UTF_8);

    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show stack traces.")
    private boolean debug;

    private Main() {}

    /** For {@code --version}. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"loupe " + Loupe.version()};
        }
    }

    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        if (System.getenv(Launcher.VARIABLE) != null) {
            endWithParent();
        }
        if (arguments.length > 1
                && List.of("run", "demo", "refine", "merge", "batch", "export").contains(arguments[0])) {
            preloadOpenCv();
            NativeHeap.keepTrimming();
        }
        int status = execute(
                arguments,
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                STANDARD_ERROR,
                new CommandLine.RunLast());
        Interrupts.exit(status);
    }

    /** A task whose batch or executor was killed must not go on. */
    private static void endWithParent() {
        Thread watcher = new Thread(
                () -> {
                    try {
                        System.in.transferTo(OutputStream.nullOutputStream());
                    } catch (IOException closed) {
                        // The parent has gone in either case.
                    }
                    Runtime.getRuntime().halt(ExitStatus.FAILED);
                },
                "loupe-parent");
        watcher.setDaemon(true);
        watcher.start();
    }

    /** It takes half a second that the other core has to spare. A failure shows again when a part needs OpenCV. */
    private static void preloadOpenCv() {
        Thread loader = new Thread(OpenCv::load, "loupe-preload");
        loader.setUncaughtExceptionHandler((thread, failure) -> {});
        loader.setDaemon(true);
        loader.start();
    }

    /** Runs one command line with plugins that are loaded already, and returns its exit status. */
    static int executeWith(Loupe loupe, String[] arguments, PrintWriter out, PrintWriter err) {
        return execute(arguments, out, err, parsed -> {
            CommandLine command = parsed.subcommand().commandSpec().commandLine();
            if (!(command.getCommand() instanceof PluginCommand plugged)) {
                return new CommandLine.RunLast().execute(parsed);
            }
            try {
                return plugged.call(loupe);
            } catch (IOException | RuntimeException e) {
                throw new CommandLine.ExecutionException(command, "", e);
            }
        });
    }

    /** Runs one command line, and returns its exit status. */
    static int execute(String[] arguments, PrintWriter out, PrintWriter err, CommandLine.IExecutionStrategy strategy) {
        Main main = new Main();
        try {
            return new CommandLine(main)
                    .setOut(out)
                    .setErr(err)
                    .setExpandAtFiles(false)
                    .setExecutionStrategy(strategy)
                    .setParameterExceptionHandler((e, given) -> misuse(e, err))
                    .setExecutionExceptionHandler((e, command, parsed) -> main.report(e, err))
                    .execute(arguments);
        } catch (LinkageError | VirtualMachineError e) {
            return main.report(e, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int misuse(ParameterException e, PrintWriter err) {
        err.println("loupe: " + e.getMessage());
        if (e.getCommandLine().getParent() == null) {
            e.getCommandLine().usage(err);
        } else if (!UnmatchedArgumentException.printSuggestions(e, err)) {
            err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitStatus.BAD_INPUT;
    }

    private int report(Throwable failure, PrintWriter err) {
        boolean explained = failure instanceof InputException
                || failure instanceof PartException
                || failure instanceof UncheckedIOException;
        err.println("loupe: " + (explained ? failure.getMessage() : failure)
                + (failure instanceof OutOfMemoryError ? "; raise the limit with -Xmx in LOUPE_JAVA_OPTS" : ""));
        if (debug) {
            failure.printStackTrace(err);
        }
        return failure instanceof InputException ? ExitStatus.BAD_INPUT : ExitStatus.FAILED;
    }
}
