package dev.loupe.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.io.Resources;
import dev.loupe.api.output.OutputFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Puts a page together as one file that needs no network. Users' text enters it only as JSON. */
public final class Page {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final Pattern INCLUDE = Pattern.compile("/\\* include (\\S+) \\*/");

    private Page() {}

    public static void writeReport(ReportData data, OutputFolder folder) throws IOException {
        folder.writeText("report.html", out -> write("report.html", data.toJson(ReportData.REPORT_THUMBNAILS), out));
    }

    /** Fills the template of a name with its scripts, styles and data. */
    public static void write(String template, JsonNode data, Writer out) throws IOException {
        String[] halves = resource(template).split("DATA", 2);
        out.write(included(halves[0]));
        // No text can end the script element or open a comment in it.
        out.write(data.toString().replace("<", "\\u003c"));
        out.write(included(halves[1]));
    }

    private static String included(String html) {
        return INCLUDE.matcher(html)
                .replaceAll(name -> java.util.regex.Matcher.quoteReplacement(
                        resource(name.group(1).replace("uplot/", UPLOT))));
    }

    private static String resource(String name) {
        try {
            return Resources.toString(Resources.getResource(Page.class, name), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    /** As a Float32Array has them. */
    static String floats(DoubleStream values) {
        double[] all = values.toArray();
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * all.length).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(all).forEach(value -> bytes.putFloat((float) value));
        return base64(bytes.array());
    }
}
