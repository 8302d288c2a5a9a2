"""Reads the parser rules of an ANTLR 4 grammar, and lowers them to plain rules."""

from collections.abc import Iterator

from grader.engine.grammars.grammar import Grammar, Symbol
from grader.messages import Message, Template, quoted
from grader.notation.grammars.lowering import OPERATORS, Lowerer
from grader.notation.grammars.names import Names
from grader.notation.grammars.tool_files.antlr_syntax import AntlrFile, AntlrRule
from grader.notation.grammars.tool_files.scanning import MAX_TOKENS, FileToken, FileTokens
from grader.notation.grammars.words import Word, WordKind

_UNSEEN = ("skip", "channel", "more", "type")  # lexer commands after which the parser never gets the token
_TOKEN_AFTER_NOT = Template("antlr.token-wanted", "After ~, a token must come here, not {found}.")
_MORE_AFTER_NOT = Template("antlr.bar-wanted", "After ~, “|” or “)” must come here, not {found}.")


def read_antlr(text: str) -> Grammar:
    file = AntlrFile(text)
    if not file.parser_rules:
        raise file.header.error(
            Message(
                "antlr.no-parser-rules",
                "The file has no parser rules. Their names begin with a small letter.",
            )
        )
    names = Names()
    symbols = _AntlrSymbols(file, names)
    lowerer = Lowerer(lambda word: [word.text], OPERATORS, names.numbered)
    return Grammar(
        [
            production
            for rule in file.parser_rules
            for production in lowerer.lower(symbols[rule.head], list(symbols.words(rule)))
        ]
    )


class _AntlrSymbols:
    """Our name for each spelling of a symbol. After PLUS : '+' ; the literal is the token PLUS."""

    def __init__(self, file: AntlrFile, names: Names) -> None:
        self._named: dict[tuple[str, str], Symbol] = {}
        self._has_own_lexer = file.has_own_lexer
        self._expanded = 0
        for head, _ in file.parser_rules:
            if ("name", head.text) in self._named:
                raise head.error(
                    Message(
                        "antlr.rule-twice",
                        "{text} already has a rule. Join the two with |.",
                        text=quoted(head.text),
                    )
                )
            self._named["name", head.text] = names.nonterminal(head.text)
        heads = set(self._named.values())
        used = [token for rule in file.parser_rules for token in rule.body]
        seen = [rule.head for rule in file.lexer_rules if not _is_unseen(rule)]
        for token in [*used, *file.tokens, *seen]:
            if token.kind == "name" and ("name", token.text) not in self._named:
                if not token.text[0].isupper():
                    raise token.error(
                        Message(
                            "antlr.no-rule",
                            "{text} has no rule. If it is imported, paste its rule in.",
                            text=quoted(token.text),
                        )
                    )
                self._named["name", token.text] = names.token(token.text)
        for head, body in file.lexer_rules:
            is_alias = body and body[0].kind == "literal" and _only_commands(body[1:])
            if is_alias and ("name", head.text) in self._named:
                self._named.setdefault(("literal", body[0].text), self[head])
        for token in used:
            if token.kind == "literal" and ("literal", token.text) not in self._named:
                self._named["literal", token.text] = names.literal(token.text, "'")
        self._vocabulary = [
            name for name in dict.fromkeys(self._named.values()) if name not in heads and name != "EOF"
        ]

    def __getitem__(self, token: FileToken) -> Symbol:
        return self._named[token.kind, token.text]

    def words(self, rule: AntlrRule) -> Iterator[Word]:
        ahead = FileTokens([*rule.body, rule.head._replace(kind="end")])
        while (token := ahead.take()).kind != "end":
            if token.kind in ("name", "literal"):
                yield _word("literal", self[token], token)
            elif token.kind in ("~", "."):
                yield from self._any_but(self._excluded(ahead) if token.kind == "~" else set(), token)
            else:
                yield _word("bar" if token.kind == "|" else "operator", token.text, token)

    def _excluded(self, ahead: FileTokens) -> set[Symbol]:
        is_set = ahead.accept("(")
        excluded = {self[ahead.expect(_TOKEN_AFTER_NOT, "name", "literal")]}
        while is_set and ahead.expect(_MORE_AFTER_NOT, "|", ")").kind == "|":
            excluded.add(self[ahead.expect(_TOKEN_AFTER_NOT, "name", "literal")])
        return excluded

    def _any_but(self, excluded: set[Symbol], mark: FileToken) -> Iterator[Word]:
        if not self._has_own_lexer:
            raise mark.error(
                Message(
                    "antlr.tokens-elsewhere",
                    "{text} needs all tokens, and some are in another file. List those it means.",
                    text=quoted(mark.text),
                )
            )
        self._expanded += len(self._vocabulary)
        if self._expanded > MAX_TOKENS:
            raise mark.error(
                Message(
                    "antlr.sets-too-large",
                    "Written out, ~ and . are over the limit of {limit:,} symbols.",
                    limit=MAX_TOKENS,
                )
            )
        if not (members := [name for name in self._vocabulary if name not in excluded]):
            raise mark.error(Message("antlr.empty-set", "{text} matches no token.", text=quoted(mark.text)))
        for position, member in enumerate(members):
            yield _word("bar", "|", mark) if position else _word("operator", "(", mark)
            yield _word("literal", member, mark)
        yield _word("operator", ")", mark)


def _word(kind: WordKind, text: str, place: FileToken) -> Word:
    return Word(kind, text, place.line, place.column, spaced=True)


def _only_commands(tokens: list[FileToken]) -> bool:
    return next((token.kind for token in tokens if token.kind != "code"), "->") == "->"


def _is_unseen(rule: AntlrRule) -> bool:
    return any(
        before.kind in ("->", ",") and token.text in _UNSEEN
        for before, token in zip(rule.body, rule.body[1:], strict=False)
    )
