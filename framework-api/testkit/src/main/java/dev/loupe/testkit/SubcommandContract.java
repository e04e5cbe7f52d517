package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Subcommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every {@link Subcommand} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class SubcommandContract {
    /** No other command can be run, and no map be read. */
    private record Bare(PrintWriter out, PrintWriter err) implements Subcommand.Context {
        @Override
        public int loupe(String... arguments) {
            throw new AssertionError("it ran loupe " + String.join(" ", arguments));
        }

        @Override
        public RunResult readMap(Path file) {
            throw new AssertionError("it read " + file);
        }
    }

    protected SubcommandContract() {}

    protected abstract Subcommand command();

    @Test
    void printsItsUsageForHelpAndDoesNothingElse() throws IOException {
        StringWriter out = new StringWriter();
        assertThat(command()
                        .run(List.of("--help"), new Bare(new PrintWriter(out), new PrintWriter(Writer.nullWriter()))))
                .isZero();
        assertThat(out.toString()).isNotBlank();
    }

    @Test
    void refusesAnUnknownOptionWithAnInputExceptionThatNamesIt() {
        PrintWriter unread = new PrintWriter(Writer.nullWriter());
        assertThatThrownBy(() -> command().run(List.of("--no-such-option"), new Bare(unread, unread)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("--no-such-option");
    }
}
