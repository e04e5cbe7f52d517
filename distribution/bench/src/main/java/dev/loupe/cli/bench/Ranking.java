package dev.loupe.cli.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.report.Page;
import dev.loupe.cli.report.Spreadsheet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/** The parts of a slot in the order of their scores, over all inputs, as a table and a page. */
public final class Ranking {
    private static final Map<String, String> UNITS =
            Map.of("rotation_error", "deg", "position_error", "% of the range", "ate_sim3", "m", "rot_rmse", "deg");

    /** Those with a baseline or a share of outliers in their names are left to the file and the curves. */
    private static final Pattern DETAIL = Pattern.compile(".*_\\d+|precision_.*");

    private final String slot;
    private final Map<String, List<Measurement>> measured = new LinkedHashMap<>();
    private final Map<String, String> failures = new HashMap<>();
    private final ArrayNode inputs = JsonNodeFactory.instance.arrayNode();

    public Ranking(String slot, List<String> parts) {
        this.slot = slot;
        parts.forEach(part -> measured.put(part, new ArrayList<>()));
    }

    /** What is added from now on was measured on this input. */
    public void begin(String input, String reference) {
        inputs.addObject().put("name", input).put("reference", reference).putArray("parts");
    }

    public void add(String part, Measurement measurement) {
        requireNonNull(measured.get(part)).add(measurement);
        inputs.get(inputs.size() - 1)
                .withArrayProperty("parts")
                .addObject()
                .put("part", part)
                .putPOJO("curves", measurement.curves())
                .putPOJO("examples", measurement.examples());
    }

    /** A part that has failed on any input comes last. */
    public void fail(String part, String why) {
        failures.putIfAbsent(part, why);
    }

    public boolean haveAllFailed() {
        return failures.size() == measured.size();
    }

    private double mean(String part, ToDoubleFunction<Measurement> number) {
        return Measurement.mean(requireNonNull(measured.get(part)).stream()
                .map(number::applyAsDouble)
                .toList());
    }

    private List<Map<String, String>> rows() {
        List<String> figures = measured.values().stream()
                .flatMap(List::stream)
                .flatMap(one -> one.figures().keySet().stream())
                .distinct()
                .toList();
        List<Map<String, String>> rows = new ArrayList<>();
        Comparator<String> order = Comparator.<String, Boolean>comparing(failures::containsKey)
                .thenComparingDouble(part -> -mean(part, Measurement::score));
        for (String part : measured.keySet().stream().sorted(order).toList()) {
            Map<String, String> row = new LinkedHashMap<>();
            row.put("part", part);
            row.put("ms", Spreadsheet.cell(mean(part, Measurement::milliseconds), 3));
            figures.forEach(name -> row.put(
                    name,
                    Spreadsheet.cell(
                            mean(part, one -> one.figures().getOrDefault(name, Double.NaN)),
                            name.matches("keypoints|revisits") ? 0 : 4)));
            row.put("rank", Integer.toString(rows.size() + 1));
            row.put("message", failures.getOrDefault(part, ""));
            rows.add(row);
        }
        return rows;
    }

    private static List<String> mainColumns(List<Map<String, String>> rows) {
        return rows.get(0).keySet().stream()
                .filter(DETAIL.asMatchPredicate().negate())
                .toList();
    }

    /** For a terminal. */
    public String table() {
        return Spreadsheet.aligned(rows(), mainColumns(rows()));
    }

    public void writeTo(OutputFolder folder) throws IOException {
        List<Map<String, String>> rows = rows();
        List<String> shown = mainColumns(rows);
        ObjectNode page = JsonNodeFactory.instance
                .objectNode()
                .put("slot", slot)
                .putPOJO("units", UNITS)
                .putPOJO("rows", Lists.transform(rows, row -> Maps.filterKeys(row, shown::contains)));
        page.set("inputs", inputs);
        folder.together(staged -> {
            staged.writeText("bench.csv", text -> Spreadsheet.write(rows, text));
            staged.writeText("bench.html", text -> Page.write("bench.html", page, text));
        });
    }
}
