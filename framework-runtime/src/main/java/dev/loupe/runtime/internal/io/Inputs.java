package dev.loupe.runtime.internal.io;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import dev.loupe.runtime.internal.run.Assembly;
import dev.loupe.runtime.internal.run.Blame;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/** Opens an input with the format that fits it best. */
public record Inputs(Catalog catalog) {
    private record Settings(double framesPerSecond) implements InputFormat.Settings {}

    public FrameSource open(Path input, double framesPerSecond) {
        if (!Files.exists(input)) {
            throw new InputException(input + ": no such file or folder");
        }
        List<PartType> types = catalog.parts(ExtensionPoint.INPUT);
        PartBinder binder = new PartBinder(catalog);
        try {
            return types.stream()
                    .map(type -> Assembly.standalone(InputFormat.class, binder.defaults(type)))
                    .filter(format -> format.fit(input) != InputFormat.Fit.NONE)
                    .max(Comparator.comparing(format -> format.fit(input)))
                    .orElseThrow(() -> new InputException(
                            input + ": no installed plugin reads this kind of input" + catalog.brokenPluginsNote()))
                    .open(input, new Settings(framesPerSecond));
        } catch (InputException | PartException e) {
            throw e;
        } catch (RuntimeException | LinkageError e) {
            throw new Blame(types).explain(e, "while opening " + input);
        }
    }
}
