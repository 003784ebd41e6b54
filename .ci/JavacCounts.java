import com.sun.source.tree.ClassTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.tools.ToolProvider;

/** Prints what javac's parser finds in each file named on standard input, as the example does. */
class JavacCounts extends TreeScanner<Void, Void> {
    private static final int FILES_PER_TASK = 200;

    private int classes, methods, lambdas;

    public static void main(String[] args) throws IOException {
        var compiler = ToolProvider.getSystemJavaCompiler();
        var files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        var names = new BufferedReader(new InputStreamReader(System.in)).lines().toList();
        for (int start = 0; start < names.size(); start += FILES_PER_TASK) {
            var batch = names.subList(start, Math.min(names.size(), start + FILES_PER_TASK));
            var sources = files.getJavaFileObjectsFromStrings(batch);
            var task = (JavacTask) compiler.getTask(null, files, null, List.of("-proc:none"), null, sources);
            for (var unit : task.parse()) {
                var counts = new JavacCounts();
                counts.scan(unit, null);
                System.out.println(unit.getSourceFile().getName() + ": classes " + counts.classes
                        + ", methods " + counts.methods + ", lambdas " + counts.lambdas);
            }
        }
    }

    @Override
    public Void visitClass(ClassTree tree, Void unused) {
        classes++;
        return super.visitClass(tree, unused);
    }

    @Override
    public Void visitMethod(MethodTree tree, Void unused) {
        methods++;
        return super.visitMethod(tree, unused);
    }

    @Override
    public Void visitLambdaExpression(LambdaExpressionTree tree, Void unused) {
        lambdas++;
        return super.visitLambdaExpression(tree, unused);
    }
}
