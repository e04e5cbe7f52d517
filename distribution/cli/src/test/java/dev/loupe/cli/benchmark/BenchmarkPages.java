package dev.loupe.cli.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills the tables of the manual from the results file. Two comments in a page mark each table's place. */
final class BenchmarkPages {
    static final String HEADLINE = "headline";
    private static final Pattern TABLE = Pattern.compile("(?s)(<!-- table (\\S+) -->\n).*?(<!-- end -->)");
    private static final List<String> HEADLINE_RUNS = List.of(
            "`drive`, kitti00",
            "`drive`, kitti04",
            "`general`, euroc-mh05",
            "`general`, redkitchen",
            "`general`, tum-rpy");

    private BenchmarkPages() {}

    static List<Path> of(Path checkout) {
        return List.of(checkout.resolve("README.md"), checkout.resolve("docs/reference/benchmarks.md"));
    }

    static void update(Path checkout) throws IOException {
        for (Path page : of(checkout)) {
            Files.writeString(
                    page, fill(Files.readString(page), ResultsFile.of(checkout).read()));
        }
    }

    static List<String> tablesIn(String page) {
        return TABLE.matcher(page).results().map(table -> table.group(2)).toList();
    }

    static String fill(String page, Map<String, ResultsFile.Entry> results) {
        return TABLE.matcher(page)
                .replaceAll(table ->
                        Matcher.quoteReplacement(table.group(1) + markdown(table.group(2), results) + table.group(3)));
    }

    private static String markdown(String name, Map<String, ResultsFile.Entry> results) {
        if (name.equals(HEADLINE)) {
            return captioned(
                    headline(results),
                    "Loupe's accuracy is from commit " + results.get("seeds").commit() + ", and its pace from "
                            + results.get("pace").commit() + ".");
        }
        ResultsFile.Entry entry = results.get(name);
        return entry == null ? "\n*No figures have been recorded.*\n" : captioned(entry.figures(), entry.caption());
    }

    private static String captioned(Figures figures, String caption) {
        return "\n" + figures.markdown() + "\n*" + caption + "*\n";
    }

    /** The default pipelines beside the peers. */
    private static Figures headline(Map<String, ResultsFile.Entry> results) {
        Figures seeds = results.get("seeds").figures();
        Figures pace = results.get("pace").figures();
        Figures peers = results.get("peers").figures();
        List<List<String>> rows = new ArrayList<>();
        for (String run : HEADLINE_RUNS) {
            String recording = run.substring(run.indexOf(' ') + 1);
            String stella = "stella_vslam, " + recording;
            String dso = "DSO, " + recording;
            rows.add(List.of(
                    run,
                    seeds.cell(run, "ate_sim3"),
                    peers.cell(stella, "ate_sim3"),
                    peers.cell(dso, "ate_sim3"),
                    seeds.cell(run, "coverage"),
                    peers.cell(stella, "coverage"),
                    pace.cell(run, "pace"),
                    peers.cell(stella, "pace"),
                    peers.cell(dso, "pace")));
        }
        return new Figures(
                List.of(
                        "pipeline, recording",
                        "error: Loupe",
                        "stella_vslam",
                        "DSO",
                        "coverage: Loupe",
                        "stella_vslam",
                        "pace: Loupe",
                        "stella_vslam",
                        "DSO"),
                rows);
    }
}
