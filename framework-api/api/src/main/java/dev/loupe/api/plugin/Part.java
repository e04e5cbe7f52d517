package dev.loupe.api.plugin;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapView;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names a class that implements one extension point. The runtime makes one instance a run for each place where a
 * pipeline chooses it, through its only constructor, which carries {@code jakarta.inject.Inject} and may take:
 *
 * <ul>
 *   <li>a record of {@link Option}s;
 *   <li>the part in another slot, by its interface, or as an {@code Optional} if that slot may be {@code none};
 *   <li>the {@link MapView}, the {@link CameraModel} and the {@link RunContext}.
 * </ul>
 *
 * <p>A part that is {@link AutoCloseable} is closed when its run ends.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Part {
    /** The type name in pipeline files, unique within the extension point. */
    String name();

    /** One sentence for {@code loupe describe}. */
    String doc();

    /** What it can do, for other parts' {@link Needs}. */
    Capability[] offers() default {};
}
