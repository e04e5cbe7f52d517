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
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** The table and the page of some trials, from what their folders hold. */
public record Comparison(List<Trial> trials, Path out) {
    private static final List<String> TOTALS = List.of("frames", "tracked", "keyframes", "landmarks", "maps", "metric");
    /** Returns a line for the user. */
    public String writeTo(OutputFolder folder) throws IOException {
        List<Map<String, String>> rows = trials.stream().map(this::row).toList();
        ObjectNode page = JsonNodeFactory.instance.objectNode();
        page.putPOJO("rows", rows);
        ArrayNode overlays = page.putArray("overlays");
        Map<String, List<Trial>> tracked = new LinkedHashMap<>();
        Map<String, Integer> counts = new TreeMap<>();
        for (int i = 0; i < trials.size(); i++) {
            counts.merge(rows.get(i).getOrDefault("status", ""), 1, Integer::sum);
            if (!rows.get(i).getOrDefault("tracked", "").isEmpty()) {
                tracked.computeIfAbsent(trials.get(i).input(), input -> new ArrayList<>())
                        .add(trials.get(i));
            }
        }
        tracked.forEach((input, runs) -> overlays.add(Overlay.of(InputFormat.nameOf(input), runs, out)));
        folder.together(staged -> {
            staged.writeText("compare.csv", text -> Spreadsheet.write(rows, text));
            staged.writeText("compare.html", text -> Page.write("compare.html", page, text));
        });

        StringJoiner summary = new StringJoiner(", ");
        counts.forEach((status, count) -> summary.add(count + " " + status));
        return summary + ": " + Grades.counted(rows) + "; see " + out.resolve("compare.csv") + " and compare.html";
    }

    private Map<String, String> row(Trial trial) {
        Outcome outcome = trial.outcomeIn(out);
        JsonNode summary = outcome.json("summary.json");
        JsonNode score = outcome.json("score.json");
        Map<String, String> row = new LinkedHashMap<>();
        row.put("input", InputFormat.nameOf(trial.input()));
        row.put("pipeline", trial.pipeline());
        row.put("set", String.join(" ", trial.overrides()));
        row.put("seed", Integer.toString(trial.seed()));
        row.put("status", outcome.status());
        TOTALS.forEach(key -> row.put(key, summary.path(key).asText()));
        JsonNode loops = summary.get("loops");
        row.put("loops", loops == null ? "" : Integer.toString(loops.size()));
        row.put("seconds", outcome.seconds());
        for (Figure figure : Figure.values()) {
            JsonNode value = score.get(figure.key());
            row.put(figure.key(), value == null ? "" : String.format(Locale.ROOT, "%.4f", value.asDouble()));
        }
        row.put("message", outcome.message());
        row.put("folder", "runs/" + trial.id());
        row.put("grade", outcome.grade());
        return row;
    }
}
