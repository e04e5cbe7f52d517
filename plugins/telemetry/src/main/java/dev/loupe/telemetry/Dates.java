package dev.loupe.telemetry;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Dates as logs write them. */
final class Dates {
    private static final Pattern ISO = Pattern.compile(
            "(\\d{4})[-/](\\d\\d)[-/](\\d\\d)[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?) ?(Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?)?");

    private Dates() {}

    /** Seconds since 1970 for a date that starts with its year, in UTC unless it has a zone. */
    static OptionalDouble seconds(String text) {
        java.util.regex.Matcher date = ISO.matcher(text.strip());
        if (!date.matches()) {
            return OptionalDouble.empty();
        }
        try {
            String zone = Objects.requireNonNullElse(date.group(5), "Z").replaceFirst("UTC|GMT", "Z");
            Instant instant = LocalDateTime.parse(
                            date.group(1) + "-" + date.group(2) + "-" + date.group(3) + "T" + date.group(4))
                    .toInstant(ZoneOffset.of(zone));
            return OptionalDouble.of(instant.getEpochSecond() + instant.getNano() / 1e9);
        } catch (DateTimeException noDate) {
            return OptionalDouble.empty();
        }
    }
}
