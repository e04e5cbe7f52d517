package dev.loupe.api.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A user's text file, decoded. Every reader goes through it, so all accept the same encodings and separators. */
public final class TextFile {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d+,\\d+([eE][+-]?\\d+)?");
    private static final Pattern SPREADSHEET_ERROR =
            Pattern.compile("#(DIV/0!|N/A\\b|VALUE!|REF!|NAME\\?|NUM!|NULL!|#{3,}(?=[,;\\t]-?\\d))");
    private static final Pattern COMMA_IN_VALUE = Pattern.compile(":\\h*-?\\d+,\\d");
    private static final Pattern BLANKS = Pattern.compile("[\\s\\h;]+");
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\h;,\"]+");

    private final String name;
    private final String text;
    private @Nullable List<Line> parsed;

    /** Text that is already decoded; {@code name} stands for it in messages. */
    public TextFile(String name, String text) {
        this.name = name;
        this.text = text.replace("\r\n", "\n").replace('\r', '\n');
    }

    /**
     * Reads UTF-8, or UTF-16 or UTF-32 with a byte-order mark.
     *
     * @throws InputException if the file is missing, over {@code maxMegabytes} or not text
     */
    public static TextFile read(Path path, int maxMegabytes) {
        if (Files.isDirectory(path)) {
            throw new InputException(path + ": expected a file, but this is a folder");
        }
        int limit = maxMegabytes << 20;
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(limit + 1);
            if (bytes.length > limit) {
                throw new InputException(path + ": over the limit of " + maxMegabytes + " MB for this kind of file");
            }
            String text = new String(bytes, charsetOf(bytes));
            // Some tools write out a C string's terminator.
            text = text.endsWith("\n\0") ? text.substring(0, text.length() - 1) : text;
            if (text.indexOf('\0') >= 0) {
                throw new InputException(
                        path + ": not a text file (or UTF-16 with no byte-order mark); save it as UTF-8");
            }
            return new TextFile(path.toString(), text.replace("\uFEFF", ""));
        } catch (IOException e) {
            throw InputException.of(path, e);
        }
    }

    private static Charset charsetOf(byte[] bytes) {
        int mark = ByteBuffer.wrap(Arrays.copyOf(bytes, 4)).getInt();
        if (mark == 0xFFFE0000 || mark == 0x0000FEFF) {
            return Charset.forName("UTF-32");
        }
        return mark >>> 16 == 0xFFFE || mark >>> 16 == 0xFEFF ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
    }

    public String name() {
        return name;
    }

    /** The content, with every line ending as {@code \n}. */
    public String text() {
        return text;
    }

    /** The lines that hold anything once {@code #} comments are taken off. */
    public synchronized List<Line> lines() {
        if (parsed == null) {
            parsed = Collections.unmodifiableList(split());
        }
        return parsed;
    }

    private List<Line> split() {
        List<Line> lines = new ArrayList<>();
        String[] all = text.split("\n", -1);
        for (int i = 0; i < all.length; i++) {
            int comment = all[i].indexOf('#');
            Line line = new Line(name, i + 1, (comment < 0 ? all[i] : all[i].substring(0, comment)).strip());
            if (!line.fields().isEmpty()) {
                lines.add(line);
            }
        }
        return lines;
    }

    /** The {@link #lines} of a table of numbers, less a first row of column names. */
    public List<Line> rows() {
        java.util.regex.Matcher error = SPREADSHEET_ERROR.matcher(text);
        if (error.find()) {
            int line = text.substring(0, error.start()).split("\n", -1).length;
            throw new Line(name, line, "").error("'" + error.group() + "' is a spreadsheet's error, not a number");
        }
        List<Line> lines = lines();
        boolean header = !lines.isEmpty() && lines.get(0).fields().stream().allMatch(TextFile::isColumnName);
        return header ? lines.subList(1, lines.size()) : lines;
    }

    /**
     * The text above the first of the {@link #rows}: the row of column names, or else the last comment, less its
     * {@code #}.
     */
    public String heading() {
        List<Line> rows = rows();
        if (rows.size() < lines().size()) {
            return lines().get(0).text();
        }
        return text.lines()
                .limit(rows.isEmpty() ? 0 : rows.get(0).number() - 1L)
                .map(line -> line.replaceFirst("^[\\s\\h\"]*#+", "").strip())
                .filter(line -> line.chars().anyMatch(Character::isLetter))
                .reduce((above, below) -> below)
                .orElse("");
    }

    /**
     * A lone time that is in seconds or, if it is too large for that, in nanoseconds. {@link Timestamps} reads a
     * series.
     */
    public static double seconds(double time) {
        return time > 1e15 ? time / 1e9 : time;
    }

    /** For a parser of JSON or YAML that has failed; {@code where} goes after the file's name, such as ", line 3". */
    public InputException syntaxError(String where, String problem, Throwable cause) {
        return new InputException(
                name + where + ": " + problem
                        + (COMMA_IN_VALUE.matcher(text).find() ? "; write a decimal comma as a point" : ""),
                cause);
    }

    private static boolean isColumnName(String field) {
        return !NUMBER.matcher(field).matches() && !field.matches("(?i)[+-]?(nan|inf|infinity)");
    }

    /** One line, with its {@code number} counted from 1. */
    public record Line(String file, int number, String text) {
        /** The words between blanks, commas and semicolons. */
        public List<String> fields() {
            return SEPARATORS.splitAsStream(text).filter(s -> !s.isEmpty()).toList();
        }

        /** The rest of the line after its first field. */
        public Line afterWord() {
            String word = fields().get(0);
            return new Line(
                    file,
                    number,
                    text.substring(text.indexOf(word) + word.length()).strip());
        }

        /** Whether the line starts with a number. */
        public boolean isNumeric() {
            return !fields().isEmpty() && NUMBER.matcher(fields().get(0)).matches();
        }

        /**
         * The fields as finite numbers.
         *
         * @throws InputException naming the first that is not one
         */
        public double[] numbers() {
            List<String> words = BLANKS.splitAsStream(text.replace("\"", "")).toList();
            for (String word : words) {
                if (words.size() > 1 && DECIMAL_COMMA.matcher(word).matches()) {
                    throw error("'" + word + "' has a decimal comma; write numbers with a point");
                }
            }
            return fields().stream().mapToDouble(this::parse).toArray();
        }

        /** Exactly {@code count} {@link #numbers()}; {@code what} names them in the message. */
        public double[] numbers(int count, String what) {
            double[] numbers = numbers();
            if (numbers.length != count) {
                throw error(what + " needs " + count + " numbers, and has " + numbers.length
                        + (numbers.length > count ? "; a decimal comma must be written as a point" : ""));
            }
            return numbers;
        }

        private double parse(String field) {
            double value = NUMBER.matcher(field).matches() ? Double.parseDouble(field) : Double.NaN;
            if (!Double.isFinite(value)) {
                throw error("'" + field + "' is not a finite number");
            }
            return value;
        }

        /** An error that names this file and line. */
        public InputException error(String problem) {
            return new InputException(file + ", line " + number + ": " + problem);
        }
    }
}
