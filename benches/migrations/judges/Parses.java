import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.tools.*;

/** Whether javac's parser accepts each program. ../../programs/mod.rs has the protocol. */
public class Parses {
    private static final int PROGRAMS_PER_TASK = 200;
    private static final List<String> OPTIONS = List.of("-proc:none", "-Xmaxerrs", "1000000");

    private static class Program extends SimpleJavaFileObject {
        private final String text;
        private String verdict = "ok";

        Program(int number, String text) {
            super(URI.create("string:///P" + number + ".java"), Kind.SOURCE);
            this.text = text;
        }

        @Override
        public CharSequence getCharContent(boolean ignoresEncodingErrors) {
            return text;
        }
    }

    private static void note(Diagnostic<? extends JavaFileObject> diagnostic) {
        if (diagnostic.getKind() == Diagnostic.Kind.ERROR
                && diagnostic.getSource() instanceof Program program
                && program.verdict.equals("ok")) {
            String message = diagnostic.getMessage(Locale.ROOT).replace('\n', ' ');
            program.verdict = diagnostic.getLineNumber() + ": " + message;
        }
    }

    public static void main(String[] arguments) throws IOException {
        String input = new String(System.in.readAllBytes(), StandardCharsets.UTF_8);
        String[] texts = input.split("\0", -1);
        List<Program> programs = new ArrayList<>();
        for (int index = 0; index < texts.length - 1; index++) {
            programs.add(new Program(index, texts[index]));
        }
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        for (int start = 0; start < programs.size(); start += PROGRAMS_PER_TASK) {
            int end = Math.min(programs.size(), start + PROGRAMS_PER_TASK);
            List<Program> some = programs.subList(start, end);
            ((JavacTask) compiler.getTask(null, null, Parses::note, OPTIONS, null, some)).parse();
        }
        for (Program program : programs) {
            System.out.println(program.verdict);
        }
    }
}
