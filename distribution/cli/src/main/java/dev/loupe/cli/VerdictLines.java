package dev.loupe.cli;

import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.Verdict;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A verdict on the console: its reasons go with the warnings, and its grade is the last line of the output. */
final class VerdictLines {
    private VerdictLines() {}

    static void print(Optional<Verdict> judged, PrintWriter out, PrintWriter err) {
        if (judged.isEmpty()) {
            out.println("verdict: none, since an older Loupe saved the map; loupe refine gives it one");
            return;
        }
        List<Reason> reasons = judged.get().reasons();
        out.flush();
        reasons.forEach(reason -> err.println(reason.grade().key() + " [" + reason.code() + "]: " + reason.message()));
        err.flush();
        String codes = reasons.stream().map(Reason::code).distinct().collect(Collectors.joining(", ", " (", ")"));
        out.println("verdict: " + judged.get().grade().key() + (reasons.isEmpty() ? "" : codes));
    }
}
