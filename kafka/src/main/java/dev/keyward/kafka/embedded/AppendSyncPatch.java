package dev.keyward.kafka.embedded;

import javassist.CannotCompileException;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.CtMethod;
import javassist.LoaderClassPath;
import javassist.NotFoundException;
import javassist.expr.ExprEditor;
import javassist.expr.MethodCall;

/**
 * Has the broker sync an append with one system call and not five, by changing its code as it is loaded.
 *
 * <p>Kafka syncs the two indexes of a segment with its records, each twice. No crash needs that: recovery rebuilds the
 * indexes of every segment from the one that holds the recovery point. So an append syncs the records alone, and leaves
 * the recovery point where it is, as a broker that syncs no append does. The first append to a segment still gets
 * Kafka's whole flush, which syncs the folder with the new file's name, and the segment before with its indexes.
 */
final class AppendSyncPatch {
    private static final String PACKAGE = "org.apache.kafka.storage.internals.log.";
    private static final String CLASS = PACKAGE + "UnifiedLog";

    /** Takes the place of {@code flush(false)}. In Javassist's Java, {@code $0} is the log. */
    private static final String SYNC = """
            if ($0.recoveryPoint() > $0.activeSegment().baseOffset()) {
                $0.activeSegment().log().flush();
            } else {
                $proceed($$);
            }""";

    private static boolean applied;

    private AppendSyncPatch() {}

    /** Must be called before the first broker of this process starts, and fails otherwise. */
    static synchronized void apply() {
        if (applied) {
            return;
        }
        try {
            Class<?> neighbor = Class.forName(PACKAGE + "AppendOrigin");
            ClassPool classes = new ClassPool(true);
            classes.appendClassPath(new LoaderClassPath(neighbor.getClassLoader()));
            CtClass log = classes.get(CLASS);
            FlushReplacer replacer = new FlushReplacer();
            for (CtMethod method : log.getDeclaredMethods()) {
                if (method.getName().startsWith("lambda$append$")) {
                    method.instrument(replacer);
                }
            }
            if (replacer.replaced != 1) {
                throw new NotFoundException("the one flush of an append");
            }
            log.toClass(neighbor);
            applied = true;
        } catch (ClassNotFoundException | NotFoundException | CannotCompileException | LinkageError e) {
            throw new IllegalStateException("Cannot change how " + CLASS + " syncs an append: " + e, e);
        }
    }

    private static final class FlushReplacer extends ExprEditor {
        int replaced;

        @Override
        public void edit(MethodCall call) throws CannotCompileException {
            if (call.getClassName().equals(CLASS) && call.getMethodName().equals("flush")) {
                call.replace(SYNC);
                replaced++;
            }
        }
    }
}
