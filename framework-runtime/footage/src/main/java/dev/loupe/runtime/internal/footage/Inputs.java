package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Opens an input with the format that fits it best. */
public record Inputs(Catalog catalog) {
    private static final Pattern LIVE = Pattern.compile("(?s)[a-zA-Z][\\w+.-]+://.*|camera:.+|/dev/(video\\d+|v4l/.+)");

    /** What the user said about an input. */
    public record Settings(
            double framesPerSecond,
            boolean acceptsSeveralCameras,
            boolean insecure,
            Optional<String> topic,
            int threads,
            int stream)
            implements InputFormat.Settings {
        Settings ofStream(int number) {
            return new Settings(framesPerSecond, acceptsSeveralCameras, insecure, topic, threads, number);
        }

        /** For reading outside a run, which may use every core. */
        public static Settings of(double framesPerSecond, boolean acceptsSeveralCameras, Optional<String> topic) {
            int cores = Runtime.getRuntime().availableProcessors();
            return new Settings(framesPerSecond, acceptsSeveralCameras, false, topic, cores, 0);
        }
    }

    /** The file or folder, unless the input is a stream or a camera. */
    public static Optional<Path> pathOf(String input) {
        try {
            return LIVE.matcher(input).matches() ? Optional.empty() : Optional.of(Path.of(input));
        } catch (InvalidPathException e) {
            throw new InputException("'" + input + "' cannot be a file's name: " + e.getReason(), e);
        }
    }

    public FrameSource open(String input, double framesPerSecond) {
        return open(List.of(input), Settings.of(framesPerSecond, false, Optional.empty()), notice -> {});
    }

    /** Several inputs are the chapters of one recording. */
    public FrameSource open(List<String> inputs, Settings settings, Consumer<String> notices) {
        String input = inputs.get(0);
        if (inputs.size() == 1 && pathOf(input).isEmpty()) {
            refuseTopic(InputFormat.nameOf(input), settings);
            String scheme = input.replaceFirst("(?s)//.*", "//");
            return ask(
                    scheme,
                    formats -> formats.flatMap(format -> format.openLive(input, settings).stream())
                            .findFirst()
                            .orElseThrow(() -> unknownKind(scheme)));
        }
        List<String> warnings = new ArrayList<>();
        List<Path> chapters = inputs.stream()
                .flatMap(each -> chaptersOf(each, warnings::add).stream())
                .toList();
        Path last = chapters.get(chapters.size() - 1);
        Set<Path> given =
                chapters.stream().map(path -> path.toAbsolutePath().normalize()).collect(Collectors.toSet());
        if (given.size() < chapters.size()) {
            throw new InputException("a chapter is given twice among " + String.join(", ", inputs));
        }
        if (Files.isRegularFile(last)) {
            siblings(last, warnings::add).stream()
                    .filter(file -> !given.contains(file.toAbsolutePath().normalize()))
                    .findFirst()
                    .ifPresent(file -> notices.accept(file.getFileName() + " follows " + last.getFileName()
                            + " in its folder. If it is the recording's next chapter, name both, or the folder"));
        }
        if (chapters.size() == 1 && warnings.isEmpty()) {
            return open(last, settings);
        }
        notices.accept("the recording is "
                + chapters.stream()
                        .map(file -> String.valueOf(file.getFileName()))
                        .collect(Collectors.joining(", then ")));
        // Pictures of other sizes are fitted into their own folder's first, which only one chapter can name.
        Settings each = new Settings(
                settings.framesPerSecond(), false, false, settings.topic(), settings.threads(), settings.stream());
        return new ChapterSource(open(chapters.get(0), each), chapters, file -> open(file, each), warnings);
    }

    public List<Path> chaptersOf(String input, Consumer<String> warnings) {
        Path path = pathOf(input)
                .orElseThrow(() -> new InputException(InputFormat.nameOf(input)
                        + " is a stream or a camera, so it cannot be one of several chapters"));
        boolean plainFolder = Files.isDirectory(path)
                && ask(input, formats -> formats.noneMatch(format -> format.fit(path) == InputFormat.Fit.EXACT));
        List<Path> chapters = plainFolder ? siblings(path, warnings) : List.of();
        return chapters.isEmpty() ? List.of(path) : chapters;
    }

    private List<Path> siblings(Path path, Consumer<String> warnings) {
        return ask(
                path.toString(),
                formats -> formats.map(format -> format.chapters(path, warnings))
                        .filter(found -> !found.isEmpty())
                        .findFirst()
                        .orElse(List.of()));
    }

    public FrameSource open(Path input, Settings settings) {
        if (!Files.exists(input)) {
            throw new InputException(input + ": no such file or folder");
        }
        return ask(input.toString(), formats -> {
            InputFormat best = formats.filter(format -> format.fit(input) != InputFormat.Fit.NONE)
                    .max(Comparator.comparing(format -> format.fit(input)))
                    .orElseThrow(() -> unknownKind(input.toString()));
            if (!best.hasTopics()) {
                refuseTopic(input.toString(), settings);
            }
            return best.open(input, settings);
        });
    }

    private static void refuseTopic(String input, Settings settings) {
        if (settings.topic().isPresent()) {
            throw new InputException("--topic chooses a camera of a ROS bag, and " + input + " is no bag");
        }
    }

    /** {@code question} gets the installed formats, each of which is made when the stream reaches it. */
    private <T> T ask(String name, Function<Stream<InputFormat>, T> question) {
        List<PartType> types = catalog.parts(ExtensionPoint.INPUT);
        Stream<InputFormat> formats = types.stream().map(type -> Standalone.create(InputFormat.class, type, catalog));
        return new Blame(types).during("while opening " + name, () -> question.apply(formats));
    }

    private InputException unknownKind(String name) {
        return new InputException(
                name + ": no installed plugin reads this kind of input" + catalog.brokenPluginsNote());
    }
}
