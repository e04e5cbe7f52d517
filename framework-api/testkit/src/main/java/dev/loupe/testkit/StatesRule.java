package dev.loupe.testkit;

import java.lang.reflect.Method;
import java.util.Locale;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.opentest4j.TestAbortedException;

/** Puts a contract's rule before the message of a test that fails. The name of each test is its rule. */
final class StatesRule implements TestExecutionExceptionHandler {
    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable failure) throws Throwable {
        Method test = context.getRequiredTestMethod();
        if (failure instanceof TestAbortedException
                || !test.getDeclaringClass().getPackageName().equals(getClass().getPackageName())) {
            throw failure;
        }
        String kind = inWords(test.getDeclaringClass().getSimpleName().replace("Contract", ""));
        String what = failure instanceof AssertionError
                ? String.valueOf(failure.getMessage()).strip()
                : "It threw " + failure;
        throw new AssertionError(
                "This " + kind + " breaks the rule \"" + inWords(test.getName()) + "\".\n" + what, failure);
    }

    private static String inWords(String name) {
        return name.replaceAll("(?<=.)(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
    }
}
