package dev.loupe.telemetry;

import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A receiver's own sentences. GGA has the altitude and RMC the date, so those of one moment are put together. */
@Part(name = "nmea", doc = "A log of NMEA 0183 sentences, of which GGA and RMC are read.")
public final class NmeaReader implements TelemetryReader {
    private static final Pattern SENTENCE =
            Pattern.compile("\\$([A-Z]{2}(?:GGA|RMC),[^*$\\n]*)(?:\\*(\\p{XDigit}{2}))?");
    private static final Pattern FIX = Pattern.compile(
            "..(?:GGA|RMC),(\\d\\d)(\\d\\d)(\\d\\d(?:\\.\\d+)?),(?:A,)?(\\d\\d)(\\d\\d\\.?\\d*),([NS]),(\\d{3})(\\d\\d\\.?\\d*),([EW]),(.*)");
    private static final Pattern AFTER_GGA = Pattern.compile("[1-5],[^,]*,[^,]*,(-?\\d+\\.?\\d*)?,.*");
    private static final Pattern AFTER_RMC = Pattern.compile("[^,]*,[^,]*,(\\d\\d)(\\d\\d)(\\d\\d)(,.*)?");
    private static final double DAY = 86_400;

    /** {@code midnight} is its day's start in seconds since 1970, or NaN. */
    private record Fix(double timeOfDay, double midnight, Vec3 place) {}

    @Override
    public List<SensorLog> read(TextFile file, Context context) {
        List<MatchResult> all = SENTENCE.matcher(file.text()).results().toList();
        if (all.isEmpty()) {
            return List.of();
        }
        // Where others have a checksum, a sentence without one was cut short.
        boolean summed = all.stream().anyMatch(sentence -> sentence.group(2) != null);
        List<String> sound = all.stream()
                .filter(sentence -> !summed || checksumHolds(sentence))
                .map(sentence -> sentence.group(1))
                .toList();
        if (sound.size() < all.size()) {
            context.warn(file.name() + ": left out " + (all.size() - sound.size()) + " of " + all.size()
                    + " sentences, whose checksums are wrong");
        }
        SensorLog.Builder log = SensorLog.builder(Sensor.GPS, file.name());
        dated(sound.stream().flatMap(sentence -> fixOf(sentence).stream()).toList())
                .forEach((time, place) -> log.add(time, place.x(), place.y(), place.z()));
        return List.of(log.build());
    }

    private static boolean checksumHolds(MatchResult sentence) {
        return sentence.group(2) != null
                && sentence.group(1).chars().reduce(0, (a, b) -> a ^ b) == Integer.parseInt(sentence.group(2), 16);
    }

    private static Optional<Fix> fixOf(String sentence) {
        java.util.regex.Matcher fix = FIX.matcher(sentence);
        if (!fix.matches()) {
            return Optional.empty();
        }
        boolean gga = sentence.startsWith("GGA", 2);
        java.util.regex.Matcher rest = (gga ? AFTER_GGA : AFTER_RMC).matcher(fix.group(10));
        if (!rest.matches()) {
            return Optional.empty();
        }
        double timeOfDay = 60 * sixtieths(fix, 1) * 60 + Double.parseDouble(fix.group(3));
        String day = gga ? "" : "20" + rest.group(3) + "-" + rest.group(2) + "-" + rest.group(1) + "T00:00";
        double latitude = sixtieths(fix, 4) * (fix.group(6).equals("S") ? -1 : 1);
        double longitude = sixtieths(fix, 7) * (fix.group(9).equals("W") ? -1 : 1);
        double altitude = gga && rest.group(1) != null ? Double.parseDouble(rest.group(1)) : Double.NaN;
        return Optional.of(
                new Fix(timeOfDay, Dates.seconds(day).orElse(Double.NaN), new Vec3(latitude, longitude, altitude)));
    }

    /** Degrees or hours in one group, and minutes in the next. */
    private static double sixtieths(MatchResult fields, int group) {
        return Double.parseDouble(fields.group(group)) + Double.parseDouble(fields.group(group + 1)) / 60;
    }

    /**
     * A fix with no date takes the day that puts it nearest to the one before. With no date at all, times count from
     * the first midnight.
     */
    private static SortedMap<Double, Vec3> dated(List<Fix> fixes) {
        double last = fixes.stream()
                .mapToDouble(fix -> fix.midnight() + fix.timeOfDay())
                .filter(Double::isFinite)
                .findFirst()
                .orElse(fixes.isEmpty() ? 0 : fixes.get(0).timeOfDay());
        SortedMap<Double, Vec3> places = new TreeMap<>();
        for (Fix fix : fixes) {
            last = fix.timeOfDay()
                    + (Double.isNaN(fix.midnight()) ? DAY * Math.rint((last - fix.timeOfDay()) / DAY) : fix.midnight());
            places.merge(last, fix.place(), (known, other) -> Double.isNaN(known.z()) ? other : known);
        }
        return places;
    }
}
