package dev.loupe.runtime.internal.export;

import com.google.common.collect.MapMaker;
import com.google.common.reflect.Reflection;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.PosedImage;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.internal.run.Result;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Finds the runtime's own result behind a program's wrapper of it, by the map that both return. Only the original knows
 * the footage, and what a saved map holds besides its keyframes.
 */
public final class Originals {
    private static final Map<MapView, Result> BY_MAP =
            new MapMaker().weakKeys().weakValues().makeMap();

    private Originals() {}

    /** To be called on each result that a program may get. */
    public static Result remember(Result result) {
        BY_MAP.put(result.map(), result);
        return result;
    }

    static Optional<Result> of(RunResult result) {
        return result instanceof Result own ? Optional.of(own) : Optional.ofNullable(BY_MAP.get(result.map()));
    }

    /** The same result, but for its {@link RunResult#posedImages}. */
    @SuppressWarnings("unchecked") // That is the parameter of posedImages.
    public static RunResult selecting(RunResult result, ImageSelection selection) {
        return Reflection.newProxy(RunResult.class, (proxy, method, arguments) -> {
            if (method.getName().equals("posedImages")) {
                Consumer<PosedImage> taker = (Consumer<PosedImage>) arguments[0];
                of(result)
                        .ifPresentOrElse(
                                own -> own.posedImages(selection, taker),
                                () -> selection.each(result, List.of(), taker));
                return null;
            }
            try {
                return method.invoke(result, arguments);
            } catch (InvocationTargetException e) {
                throw Objects.requireNonNull(e.getCause());
            }
        });
    }
}
