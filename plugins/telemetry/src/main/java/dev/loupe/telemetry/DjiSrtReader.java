package dev.loupe.telemetry;

import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The subtitles in which DJI's drones note their position. Each model has its own wording. */
@Part(name = "dji-srt", doc = "The GPS in a DJI drone's .SRT subtitles; found beside a video of the same name.")
public final class DjiSrtReader implements TelemetryReader {
    private static final String NUMBER = "([+-]?\\d+(?:\\.\\d+)?)";
    private static final Pattern CUE = Pattern.compile("(?m)^\\h*(\\d{1,3}):(\\d\\d):(\\d\\d)[,.](\\d{3})\\h*-->");
    private static final Pattern LATITUDE = named("latitude");
    private static final Pattern LONGITUDE = named("longt?itude");
    private static final Pattern TRIPLE = Pattern.compile(
            "\\b(?:GPS|RTK)\\h*\\(\\h*" + NUMBER + "\\h*,\\h*" + NUMBER + "\\h*,\\h*" + NUMBER + "([Mm]?)\\h*\\)");

    /** Heights above the sea come before those above the take-off point. */
    private static final List<Pattern> ALTITUDES = List.of(
            named("abs_alt"),
            named("altitude"),
            named("rel_alt"),
            named("BAROMETER"),
            Pattern.compile("\\bH[\\h=:]+" + NUMBER + "m"));

    private static Pattern named(String key) {
        return Pattern.compile("(?i)\\b" + key + "\\h*[:(]\\h*" + NUMBER + "(?![\\d.]|,\\d)");
    }

    @Override
    public List<SensorLog> find(Path input, Context context) {
        return Sidecars.of(input, "srt")
                .map(file -> read(TextFile.read(file, MAX_MEGABYTES), context))
                .orElse(List.of());
    }

    @Override
    public List<SensorLog> read(TextFile file, Context context) {
        List<MatchResult> cues = CUE.matcher(file.text()).results().toList();
        if (cues.isEmpty()
                || !(LATITUDE.matcher(file.text()).find()
                        || TRIPLE.matcher(file.text()).find())) {
            return List.of();
        }
        SensorLog.Builder fixes = SensorLog.builder(Sensor.GPS, file.name());
        for (int i = 0; i < cues.size(); i++) {
            MatchResult cue = cues.get(i);
            double time = 3600 * Double.parseDouble(cue.group(1))
                    + 60 * Double.parseDouble(cue.group(2))
                    + Double.parseDouble(cue.group(3) + "." + cue.group(4));
            int end =
                    i + 1 < cues.size() ? cues.get(i + 1).start() : file.text().length();
            addFix(fixes, time, file.text().substring(cue.end(), end));
        }
        SensorLog log = fixes.build();
        if (log.size() < cues.size()) {
            context.warn(file.name() + ": " + (cues.size() - log.size()) + " of its " + cues.size()
                    + " subtitles have no fix");
        }
        return List.of(log);
    }

    private static void addFix(SensorLog.Builder fixes, double time, String text) {
        double altitude = ALTITUDES.stream()
                .mapToDouble(key -> value(key, text))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.NaN);
        java.util.regex.Matcher triple = TRIPLE.matcher(text);
        if (triple.find()) {
            double first = Double.parseDouble(triple.group(1));
            double second = Double.parseDouble(triple.group(2));
            // The longitude comes first, except where the third number has a unit.
            boolean latitudeFirst = Math.abs(second) > 90 || (!triple.group(4).isEmpty() && Math.abs(first) <= 90);
            fixes.add(time, latitudeFirst ? first : second, latitudeFirst ? second : first, altitude);
        } else {
            fixes.add(time, value(LATITUDE, text), value(LONGITUDE, text), altitude);
        }
    }

    private static double value(Pattern key, String text) {
        java.util.regex.Matcher found = key.matcher(text);
        return found.find() ? Double.parseDouble(found.group(1)) : Double.NaN;
    }
}
