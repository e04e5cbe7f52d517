package dev.loupe.cli;

import picocli.CommandLine.Option;

/** The option that lets a script go by the verdict. */
final class StrictOption {
    @Option(names = "--strict", description = "Exit with 4 unless the grade is good.")
    private boolean strict;

    /** {@code usual} is the status without the option. */
    int status(int usual, boolean good) {
        return strict && !good ? ExitStatus.NOT_GOOD : usual;
    }

    int status(Mapping.End end) {
        return status(end.status(), end.isGood());
    }
}
