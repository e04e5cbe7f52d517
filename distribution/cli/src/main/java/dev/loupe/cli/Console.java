package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.Verdict;
import dev.loupe.runtime.PartException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/**
 * Where a command speaks to its user.
 *
 * @param debug whether a failure comes with its stack trace
 */
record Console(PrintWriter out, PrintWriter err, boolean debug) {
    private static final int MAX_SHOWN_REASONS = 10;

    void complain(Throwable failure) {
        boolean explained = failure instanceof InputException
                || failure instanceof PartException
                || failure instanceof UncheckedIOException;
        err.println("loupe: " + (explained ? failure.getMessage() : failure)
                + (failure instanceof OutOfMemoryError ? "; raise the limit with -Xmx in LOUPE_JAVA_OPTS" : ""));
        if (debug) {
            failure.printStackTrace(err);
        }
    }

    /**
     * A command's last words. The reasons go with the warnings, and the grade ends the output.
     *
     * @param said the codes of the reasons that have just been given in other words
     */
    void pronounce(Optional<Verdict> verdict, String... said) {
        List<Reason> reasons = verdict.stream()
                .flatMap(known -> known.reasons().stream())
                .filter(reason -> !List.of(said).contains(reason.code()))
                .toList();
        out.flush();
        reasons.stream()
                .limit(MAX_SHOWN_REASONS)
                .forEach(reason -> err.println(reason.grade().key() + " [" + reason.code() + "]: " + reason.message()));
        if (reasons.size() > MAX_SHOWN_REASONS) {
            err.println("and " + (reasons.size() - MAX_SHOWN_REASONS) + " more reasons, which are in summary.json");
        }
        err.flush();
        out.println("verdict: "
                + verdict.map(Verdict::inBrief)
                        .orElse("none, since an older Loupe saved the map; loupe refine gives it one"));
    }
}
