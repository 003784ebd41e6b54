import java.nio.file.Path;
import java.util.ArrayList;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.Trees;

/** usage: Timer ROUNDS FILE... Prints the seconds of the best round, and the number of statements. */
class Timer {
    public static void main(String[] arguments) throws Exception {
        var texts = new ArrayList<CharStream>();
        for (int index = 1; index < arguments.length; index++) {
            texts.add(CharStreams.fromPath(Path.of(arguments[index])));
        }
        long best = Long.MAX_VALUE, statements = 0;
        for (int round = Integer.parseInt(arguments[0]); round > 0; round--) {
            long start = System.nanoTime();
            texts.forEach(Timer::parse);
            best = Math.min(best, System.nanoTime() - start);
        }
        for (var text : texts) {
            statements += Trees.findAllRuleNodes(parse(text), LuaParser.RULE_statement).size();
        }
        System.out.println(best / 1e9 + " " + statements);
    }

    /** In two stages, which is ANTLR's quickest way. */
    static ParserRuleContext parse(CharStream text) {
        text.seek(0);
        var parser = new LuaParser(new CommonTokenStream(new LuaLexer(text)));
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
        try {
            return parser.chunk();
        } catch (ParseCancellationException refusal) {
            parser.reset();
            parser.getInterpreter().setPredictionMode(PredictionMode.LL);
            return parser.chunk();
        }
    }
}
