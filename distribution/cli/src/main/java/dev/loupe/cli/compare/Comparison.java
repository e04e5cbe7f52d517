package dev.loupe.cli.compare;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.batch.Grades;
import dev.loupe.cli.batch.Outcome;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.report.Page;
import dev.loupe.cli.report.Spreadsheet;
import dev.loupe.cli.report.TraceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The tables and the page of some trials, from what their folders hold. */
public final class Comparison {
    private static final List<String> TOTALS = List.of("frames", "tracked", "keyframes", "landmarks", "maps", "metric");

    private final List<Result> results;
    private final List<Map<String, String>> rows;
    private final List<Map<String, String>> standings;

    public Comparison(List<Trial> trials) {
        results = trials.stream().map(Result::of).toList();
        rows = results.stream().map(Comparison::row).toList();
        standings = standings().stream()
                .flatMap(all -> all.stream().map(one -> one.rowAmong(all)))
                .toList();
    }

    public List<List<Standing>> standings() {
        return Standing.of(results);
    }

    public void writeTo(OutputFolder folder) throws IOException {
        ObjectNode page =
                JsonNodeFactory.instance.objectNode().putPOJO("rows", rows).putPOJO("standings", standings);
        ObjectNode units = page.putObject("units");
        Stream.of(Figure.values()).forEach(figure -> units.put(figure.key(), figure.unit()));
        ArrayNode overlays = page.putArray("overlays");
        ObjectNode traces = page.putObject("traces");
        Map<String, List<Trial>> done = new LinkedHashMap<>();
        for (Result result : results) {
            Trial trial = result.trial();
            if (result.outcome().isDone()) {
                done.computeIfAbsent(trial.input(), input -> new ArrayList<>()).add(trial);
            }
            if (Files.exists(trial.folder().resolve(TraceFile.NAME))) {
                traces.putPOJO(trial.link(), tracedFrames(trial));
            }
        }
        done.forEach((input, runs) -> overlays.add(Overlay.of(input, runs)));
        folder.together(staged -> {
            staged.writeText("compare.csv", text -> Spreadsheet.write(rows, text));
            staged.writeText("compare-summary.csv", text -> Spreadsheet.write(standings, text));
            staged.writeText("compare.html", text -> Page.write("compare.html", page, text));
        });
    }

    /** The first and the last. */
    private static List<Integer> tracedFrames(Trial trial) throws IOException {
        try (Stream<String> lines = Files.lines(trial.folder().resolve(TraceFile.NAME))) {
            IntSummaryStatistics frames = lines.mapToInt(
                            line -> Integer.parseInt(line.substring(line.indexOf(':') + 1, line.indexOf(','))))
                    .summaryStatistics();
            return List.of(frames.getMin(), frames.getMax());
        }
    }

    /** The answer, for a terminal. */
    public String table() {
        List<Map<String, String>> shown = new ArrayList<>();
        for (Map<String, String> standing : standings) {
            Map<String, String> row = new HashMap<>(standing);
            row.put("ate_sim3, m", standing.getOrDefault("ate_sim3", ""));
            row.put(
                    "range",
                    "".equals(standing.get("ate_sim3"))
                            ? ""
                            : standing.get("ate_sim3_min") + " to " + standing.get("ate_sim3_max"));
            row.put("done", standing.get("done") + " of " + standing.get("runs"));
            row.put("difference, %", standing.getOrDefault("difference", ""));
            row.put("best", "1".equals(standing.get("best")) ? "*" : "");
            shown.add(row);
        }
        String unscored = standings().stream().allMatch(all -> all.get(0).scored())
                ? ""
                : System.lineSeparator()
                        + "where there is no ground truth, the answer goes by the coverage alone; --truth gives one";
        return Spreadsheet.aligned(
                        shown,
                        List.of(
                                "input",
                                "pipeline",
                                "set",
                                "done",
                                "ate_sim3, m",
                                "range",
                                "coverage",
                                Result.SECONDS,
                                "best",
                                "difference, %",
                                "answer"))
                + unscored;
    }

    /** Such as {@code 3 done, 1 failed: 3 good, 1 failed}. */
    public String counts() {
        Map<String, Integer> counts = new TreeMap<>();
        results.forEach(result -> counts.merge(result.outcome().status(), 1, Integer::sum));
        StringJoiner summary = new StringJoiner(", ");
        counts.forEach((status, count) -> summary.add(count + " " + status));
        return summary + ": " + Grades.counted(rows);
    }

    private static Map<String, String> row(Result result) {
        Trial trial = result.trial();
        Outcome outcome = result.outcome();
        Map<String, String> row = new LinkedHashMap<>();
        row.put("input", InputFormat.nameOf(trial.input()));
        row.put("pipeline", trial.variant().pipeline());
        row.put("set", String.join(" ", trial.variant().overrides()));
        row.put("seed", Integer.toString(trial.seed()));
        row.put("status", outcome.status());
        TOTALS.forEach(key -> row.put(key, result.summary().path(key).asText()));
        JsonNode loops = result.summary().get("loops");
        row.put("loops", loops == null ? "" : Integer.toString(loops.size()));
        row.put("seconds", outcome.seconds());
        for (Figure figure : Figure.values()) {
            row.put(figure.key(), result.isScored() ? Spreadsheet.cell(result.get(figure.key()), 4) : "");
        }
        row.put("message", outcome.message());
        row.put("folder", trial.link());
        row.put("grade", outcome.grade());
        return row;
    }
}
