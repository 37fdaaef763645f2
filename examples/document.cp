--> ["Only <b>3 seats</b> left: <a href='/book'>book</a>"; "Only **3 seats** left: [book](/book)"]
-- Text between backticks is a document, and its commands are constructors. One document is rendered twice.
open markup;

seats = 40 - 37;

notice Doc = trait [self : MarkupSig<Doc>] => {
  body = open self in `Only \Bold[\(seats) seats] left: \Link("/book")[book]`;
};

page = (new notice @(Html & Markdown) , html , markdown).body;
[page.html; page.markdown]
