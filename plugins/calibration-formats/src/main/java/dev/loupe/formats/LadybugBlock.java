package dev.loupe.formats;

import dev.loupe.api.input.TextFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The entries between a Ladybug calibration's {@code BeginX} and {@code EndX}: each a word and its numbers. */
record LadybugBlock(TextFile.Line begin, Map<String, List<TextFile.Line>> entries) {
    /** The blocks of one kind. Lines that start with a number go on with the entry before them. */
    static List<LadybugBlock> all(List<TextFile.Line> lines, String kind) {
        List<LadybugBlock> blocks = new ArrayList<>();
        LadybugBlock open = null;
        List<TextFile.Line> entry = new ArrayList<>();
        for (TextFile.Line line : lines) {
            String word = line.fields().get(0);
            if (open == null) {
                open = word.equals("Begin" + kind) ? new LadybugBlock(line, new HashMap<>()) : null;
            } else if (word.equals("End" + kind)) {
                blocks.add(open);
                open = null;
            } else if (line.isNumeric()) {
                entry.add(line);
            } else {
                entry = new ArrayList<>(List.of(line.afterWord()));
                if (open.entries.put(word, entry) != null) {
                    throw line.error(word + " is given twice");
                }
            }
        }
        if (open != null) {
            throw open.begin.error("End" + kind + " is missing: is the file cut short?");
        }
        return blocks;
    }

    double[] numbers(String word) {
        List<TextFile.Line> lines = entries.get(word);
        if (lines == null) {
            throw begin.error("this block has no " + word);
        }
        return lines.stream()
                .flatMapToDouble(line -> Arrays.stream(line.numbers()))
                .toArray();
    }

    double[] numbers(String word, int count) {
        double[] numbers = numbers(word);
        if (numbers.length != count) {
            throw begin.error("this block's " + word + " has " + numbers.length + " numbers, not " + count);
        }
        return numbers;
    }

    int id() {
        return (int) numbers("Id", 1)[0];
    }
}
