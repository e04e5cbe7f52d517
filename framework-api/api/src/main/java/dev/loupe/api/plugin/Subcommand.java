package dev.loupe.api.plugin;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.RunResult;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** Adds {@code loupe NAME}, under its {@link Part}'s name. Loupe's own commands cannot be replaced. */
public interface Subcommand {
    /** What a command may use. Implemented by the command line; it may gain methods. */
    interface Context {
        /** For results. */
        PrintWriter out();

        /** For progress and warnings. */
        PrintWriter err();

        /** Runs another command, such as {@code run}, with the same plugins, and returns its exit status. */
        int loupe(String... arguments);

        /** A saved map, as a result with no frames. */
        RunResult readMap(Path file);
    }

    /**
     * Returns the exit status. With {@code --help} it prints its usage, and does nothing else.
     *
     * @param arguments those after its name, but for {@code --plugins} and {@code --debug}
     * @throws InputException if they are wrong, which gives the status 2
     */
    int run(List<String> arguments, Context context) throws IOException;
}
