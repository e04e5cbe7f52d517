package dev.loupe.cli.batch;

import com.fasterxml.jackson.databind.ObjectMapper;

/** The one JSON mapper of the commands. */
public final class Json {
    public static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}
}
