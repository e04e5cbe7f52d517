package dev.loupe.cli;

import dev.loupe.runtime.FootageSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class TopicOption {
    @Option(names = "--topic", paramLabel = "NAME", description = "The image topic of a bag that has several cameras.")
    private @Nullable String topic;

    FootageSettings applyTo(FootageSettings settings) {
        return topic == null ? settings : settings.withTopic(topic);
    }
}
