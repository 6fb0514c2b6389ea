import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.*;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.tools.*;

/** The expressions and statements that javac sees. ../judge.rs has the protocol. */
public class Judge extends TreeScanner<Void, Void> {
    private static final int PROGRAMS_PER_TASK = 200;

    /** javac's classes for these are expressions, but they are types or parts of declarations. */
    private static final Set<Tree.Kind> NO_EXPRESSIONS = EnumSet.of(
            Tree.Kind.ANNOTATED_TYPE, Tree.Kind.ARRAY_TYPE, Tree.Kind.INTERSECTION_TYPE,
            Tree.Kind.UNION_TYPE, Tree.Kind.PARAMETERIZED_TYPE, Tree.Kind.PRIMITIVE_TYPE);

    private final CompilationUnitTree unit;
    private final SourcePositions positions;
    private final String text;
    /** By index of a UTF-16 unit, its offset in UTF-8. */
    private final int[] offsets;
    private final StringJoiner records = new StringJoiner(",");

    private boolean isValid = true;

    private Judge(CompilationUnitTree unit, SourcePositions positions, String text) {
        this.unit = unit;
        this.positions = positions;
        this.text = text;
        offsets = new int[text.length() + 1];
        for (int index = 0; index < text.length(); index++) {
            char c = text.charAt(index);
            int bytes = c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
            offsets[index + 1] = offsets[index] + bytes;
        }
    }

    private int start(Tree tree) {
        return (int) positions.getStartPosition(unit, tree);
    }

    private int end(Tree tree) {
        return (int) positions.getEndPosition(unit, tree);
    }

    private void add(String letter, int start, int end) {
        if (0 <= start && start < end) {
            int from = offsets[start];
            int to = offsets[end];
            records.add(letter + " " + from + " " + from + " " + to + " " + to);
        }
    }

    @Override
    public Void scan(Tree tree, Void unused) {
        if (tree == null) {
            return null;
        }
        isValid &= changesOnlyVariables(tree) && !hasWrongOperand(tree);
        if (tree instanceof ExpressionTree && !NO_EXPRESSIONS.contains(tree.getKind())) {
            boolean isPlain = tree instanceof IdentifierTree || tree instanceof ParenthesizedTree;
            add(isPlain ? "n" : "o", start(tree), end(tree));
        } else if (tree instanceof StatementTree && isWholeStatement(tree)) {
            add("n", start(tree), end(tree));
        }
        return tree.accept(this, null);
    }

    /** javac's parser lets anything be assigned to, and leaves the refusal to a later phase. */
    private static boolean changesOnlyVariables(Tree tree) {
        ExpressionTree target;
        if (tree instanceof AssignmentTree assignment) {
            target = assignment.getVariable();
        } else if (tree instanceof CompoundAssignmentTree assignment) {
            target = assignment.getVariable();
        } else if (tree instanceof UnaryTree unary && tree.getKind().name().endsWith("CREMENT")) {
            target = unary.getExpression();
        } else {
            return true;
        }
        while (target instanceof ParenthesizedTree parentheses) {
            target = parentheses.getExpression();
        }
        String name = target instanceof IdentifierTree identifier ? identifier.getName().toString()
                : target instanceof MemberSelectTree member ? member.getIdentifier().toString()
                : null;
        return target instanceof ArrayAccessTree
                || name != null && !name.equals("this") && !name.equals("class");
    }

    /** It leaves these refusals to a later phase too: a lambda as an operand, `1::m`, `(A & B) -c`,
     * `int.a` and `case f():`. */
    private static boolean hasWrongOperand(Tree tree) {
        Tree operand = tree instanceof BinaryTree binary ? binary.getLeftOperand()
                : tree instanceof InstanceOfTree test ? test.getExpression()
                : tree instanceof ConditionalExpressionTree choice ? choice.getCondition()
                : tree instanceof MemberSelectTree member ? member.getExpression()
                : tree instanceof MemberReferenceTree member ? member.getQualifierExpression()
                : tree instanceof MethodInvocationTree call ? call.getMethodSelect()
                : tree instanceof ArrayAccessTree access ? access.getExpression()
                : tree instanceof NewClassTree creation ? creation.getEnclosingExpression()
                : null;
        boolean hasRightLambda = tree instanceof BinaryTree binary && isLambda(binary.getRightOperand());
        boolean hasOnlyLambda = tree instanceof UnaryTree unary && isLambda(unary.getExpression());
        boolean refersToNumber = !(tree instanceof BinaryTree || tree instanceof ConditionalExpressionTree)
                && operand instanceof LiteralTree literal && literal.getValue() instanceof Number;
        boolean castsSign = tree instanceof TypeCastTree cast
                && cast.getType() instanceof IntersectionTypeTree
                && cast.getExpression().toString().matches("(?s)[-+].*");
        boolean selectsFromPrimitive = operand instanceof PrimitiveTypeTree
                && tree instanceof MemberSelectTree member
                && !member.getIdentifier().contentEquals("class");
        boolean callsInLabel = tree instanceof CaseTree labels
                && labels.getExpressions().stream().anyMatch(MethodInvocationTree.class::isInstance);
        return selectsFromPrimitive || callsInLabel || refersToNumber || castsSign || isLambda(operand) || hasRightLambda || hasOnlyLambda;
    }

    private static boolean isLambda(Tree tree) {
        while (tree instanceof TypeCastTree cast) {
            tree = cast.getExpression();
        }
        return tree instanceof LambdaExpressionTree;
    }

    /** javac also makes statements of parameters, declarators, cases, the parts of a `for`, and
     * a `;` between classes. */
    private boolean isWholeStatement(Tree tree) {
        if (tree instanceof VariableTree || tree instanceof ExpressionStatementTree) {
            return end(tree) > 0 && text.charAt(end(tree) - 1) == ';';
        }
        boolean isStraySemicolon = tree instanceof EmptyStatementTree && unit.getTypeDecls().contains(tree);
        return !(tree instanceof CaseTree) && !isStraySemicolon;
    }

    private void scanParts(Tree tree) {
        if (tree != null) {
            isValid &= !hasWrongOperand(tree);
            tree.accept(this, null);
        }
    }

    /** In `a.b(c)` the grammar has no expression `a.b`. */
    @Override
    public Void visitMethodInvocation(MethodInvocationTree call, Void unused) {
        scanParts(call.getMethodSelect());
        return scan(call.getArguments(), null);
    }

    /** Of a type, only the code in its annotations counts. */
    @Override
    public Void visitVariable(VariableTree variable, Void unused) {
        scan(variable.getModifiers(), null);
        ExpressionTree value = variable.getInitializer();
        boolean isEnumConstant = value instanceof NewClassTree creation
                && end(creation.getIdentifier()) < 0;
        if (isEnumConstant) {
            scanParts(value);
            return null;
        }
        return scan(value, null);
    }

    @Override
    public Void visitNewClass(NewClassTree creation, Void unused) {
        scan(creation.getEnclosingExpression(), null);
        scan(creation.getArguments(), null);
        scanParts(creation.getClassBody());
        return null;
    }

    @Override
    public Void visitParameterizedType(ParameterizedTypeTree type, Void unused) {
        return null;
    }

    @Override
    public Void visitAnnotatedType(AnnotatedTypeTree type, Void unused) {
        return scan(type.getAnnotations(), null);
    }

    /** A resource is no statement, though a semicolon may follow it. */
    @Override
    public Void visitTry(TryTree statement, Void unused) {
        for (Tree resource : statement.getResources()) {
            if (resource instanceof VariableTree) {
                scanParts(resource);
            } else {
                // javac may count the semicolon to it.
                add("u", start(resource), end(resource));
            }
        }
        scan(statement.getBlock(), null);
        scan(statement.getCatches(), null);
        return scan(statement.getFinallyBlock(), null);
    }

    private static class Program extends SimpleJavaFileObject {
        final String text;

        Program(int number, String text) {
            super(URI.create("string:///Program" + number + ".java"), Kind.SOURCE);
            this.text = text;
        }

        @Override
        public CharSequence getCharContent(boolean ignoresErrors) {
            return text;
        }
    }

    private static void judge(List<Program> programs, PrintStream output) throws IOException {
        Set<URI> rejected = new HashSet<>();
        DiagnosticListener<JavaFileObject> listener = diagnostic -> {
            if (diagnostic.getKind() == Diagnostic.Kind.ERROR && diagnostic.getSource() != null) {
                rejected.add(diagnostic.getSource().toUri());
            }
        };
        List<String> options = List.of("-Xmaxerrs", "1000000", "-XDallowStringFolding=false");
        JavacTask task = (JavacTask) ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, listener, options, null, programs);
        SourcePositions positions = Trees.instance(task).getSourcePositions();
        for (CompilationUnitTree unit : task.parse()) {
            if (rejected.contains(unit.getSourceFile().toUri())) {
                output.println("rejected");
                continue;
            }
            String text = unit.getSourceFile().getCharContent(true).toString();
            Judge judge = new Judge(unit, positions, text);
            judge.scan(unit, null);
            output.println(judge.isValid ? judge.records : "rejected");
        }
    }

    public static void main(String[] arguments) throws IOException {
        String input = new String(System.in.readAllBytes(), StandardCharsets.UTF_8);
        String[] texts = input.split("\0", -1);
        List<Program> programs = new ArrayList<>();
        for (int number = 0; number < texts.length - 1; number++) {
            programs.add(new Program(number, texts[number]));
        }
        PrintStream output = new PrintStream(new BufferedOutputStream(System.out));
        for (int first = 0; first < programs.size(); first += PROGRAMS_PER_TASK) {
            int last = Math.min(programs.size(), first + PROGRAMS_PER_TASK);
            judge(programs.subList(first, last), output);
        }
        output.flush();
    }
}
