package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.cli.task.Launcher;
import dev.loupe.cli.task.WarmProcesses;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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
        sortOptions = false)
public final class Main {
    static final PrintWriter STANDARD_ERROR = new PrintWriter(System.err, true, StandardCharsets.UTF_8);

    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show stack traces.")
    private boolean debug;

    /** The plugins that {@link #executeWith} was given. Without them, a command loads its own. */
    @Nullable
    Loupe loaded;

    /** The options with which those were loaded, for the tasks of a command that did not get them itself. */
    List<String> pluginOptions = List.of();

    private Main() {}

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"loupe " + Loupe.version()};
        }
    }

    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        if (List.of(arguments).equals(List.of(WarmProcesses.ARGUMENT))) {
            inBackground("loupe-preload", Main::preloadOpenCv);
            inBackground("loupe-trim", NativeHeap::trimUntilExit);
            new TaskServer().serve();
            return;
        }
        if (System.getenv(Launcher.VARIABLE) != null) {
            inBackground("loupe-parent", Main::endWithParent);
        }
        if (arguments.length > 1
                && List.of("run", "demo", "refine", "merge", "batch", "export", "bench")
                        .contains(arguments[0])) {
            inBackground("loupe-preload", Main::preloadOpenCv);
            inBackground("loupe-trim", NativeHeap::trimUntilExit);
        }
        PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        int status = new Main().execute(arguments, out, STANDARD_ERROR);
        // After a signal its own exit is under way, whose status must not be replaced.
        if (!Interrupts.signalled()) {
            System.exit(status);
        }
    }

    static void inBackground(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
    }

    /** A task whose batch or executor was killed must not go on. */
    private static void endWithParent() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException closed) {
            // The parent has gone in either case.
        }
        Runtime.getRuntime().halt(ExitStatus.FAILED);
    }

    /** It takes half a second that the other core has to spare. A failure shows again when a part needs OpenCV. */
    private static void preloadOpenCv() {
        Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {});
        OpenCv.load();
    }

    /** Runs one command line with plugins that are loaded already, and returns its exit status. */
    static int executeWith(Loupe loupe, String[] arguments, PrintWriter out, PrintWriter err) {
        return executeWith(loupe, List.of(), arguments, out, err);
    }

    static int executeWith(
            Loupe loupe, List<String> pluginOptions, String[] arguments, PrintWriter out, PrintWriter err) {
        Main main = new Main();
        main.pluginOptions = pluginOptions;
        main.loaded = loupe;
        return main.execute(arguments, out, err);
    }

    private int execute(String[] arguments, PrintWriter out, PrintWriter err) {
        try {
            CommandLine commands = Commands.under(this, arguments);
            Optional<String> added = AddedCommand.nameIn(arguments, commands);
            added.ifPresent(name -> AddedCommand.addTo(commands, name));
            return commands.setOut(out)
                    .setErr(err)
                    .setExpandAtFiles(false)
                    .setParameterExceptionHandler((e, given) -> misuse(e, err))
                    .setExecutionExceptionHandler((e, command, parsed) -> report(e, out, err))
                    .execute(arguments);
        } catch (LinkageError | VirtualMachineError e) {
            return report(e, out, err);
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

    Console console(PrintWriter out, PrintWriter err) {
        return new Console(out, err, debug);
    }

    private int report(Throwable failure, PrintWriter out, PrintWriter err) {
        console(out, err).complain(failure);
        return failure instanceof InputException ? ExitStatus.BAD_INPUT : ExitStatus.FAILED;
    }
}
