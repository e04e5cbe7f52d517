package dev.loupe.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.io.Resources;
import dev.loupe.api.input.Image;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Puts a page together as one file that needs no network. Users' text enters it only as JSON. */
public final class Page {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final Pattern INCLUDE = Pattern.compile("/\\* include (\\S+) \\*/");

    private Page() {}

    public static void writeReport(ReportData data, Optional<TraceFile> trace, OutputFolder folder) throws IOException {
        folder.writeText(
                "report.html", out -> write("report.html", data.toJson(ReportData.REPORT_THUMBNAILS), trace, out));
    }

    /** Fills the template of a name with its scripts, styles and data. */
    public static void write(String template, JsonNode data, Writer out) throws IOException {
        write(template, data, Optional.empty(), out);
    }

    private static void write(String template, JsonNode data, Optional<TraceFile> trace, Writer out)
            throws IOException {
        String[] pieces = resource(template).split("DATA", 3);
        out.write(included(pieces[0]));
        out.write(inert(data));
        out.write(included(pieces[1]));
        if (pieces.length > 2) {
            if (trace.isPresent()) {
                trace.get().embedIn(out);
            }
            out.write(included(pieces[2]));
        }
    }

    /** No text can then end the script element or open a comment in it. */
    static String inert(JsonNode data) {
        return data.toString().replace("<", "\\u003c");
    }

    /** In base 64, reduced to at most so many pixels. */
    public static String jpeg(Image image, int pixels, int quality) {
        try (Mats mats = new Mats()) {
            return base64(OpenCv.toJpeg(OpenCv.shrink(Images.view(image, mats), pixels, mats), quality));
        }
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
