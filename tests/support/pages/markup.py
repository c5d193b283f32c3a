"""A page parsed into a tree, by the standard library's parser."""

from functools import cache
from html.parser import HTMLParser

VOID = {"meta", "link", "br", "wbr", "col", "input"}


class Node:
    def __init__(self, tag, attributes):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    @property
    def text(self):
        return "".join(child if isinstance(child, str) else child.text for child in self.children)

    def walk(self):
        for child in self.children:
            if isinstance(child, Node):
                yield child
                yield from child.walk()

    def all(self, name):
        """Descendants by tag, or by class for a name that starts with a dot."""
        if name.startswith("."):
            return [node for node in self.walk() if name[1:] in node.attributes.get("class", "").split()]
        return [node for node in self.walk() if node.tag == name]

    def one(self, name):
        (node,) = self.all(name)
        return node


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Node("", ())]

    def handle_starttag(self, tag, attributes):
        node = Node(tag, attributes)
        self.open[-1].children.append(node)
        if tag not in VOID:
            self.open.append(node)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag, f"</{tag}> at {self.getpos()} closes something else"

    def handle_data(self, data):
        self.open[-1].children.append(data)


@cache
def parsed(html):
    parser = Parser()
    parser.feed(html)
    (root,) = parser.open
    return root
