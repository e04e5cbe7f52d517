package dev.loupe.runtime;

import dev.loupe.api.output.RunResult;
import java.util.Optional;

/**
 * How a run ended.
 *
 * @param result all that was measured, also after a failure
 * @param failure what stopped the run early
 * @param whyNoTrajectory present if no frame has a pose
 */
public record RunOutcome(RunResult result, Optional<PartException> failure, Optional<String> whyNoTrajectory) {}
