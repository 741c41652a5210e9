#include "common/report/page.h"

#include <fmt/core.h>

#include "common/report/plot/markup.h"

namespace mirrorlab::report {
namespace {

constexpr const char* kHead = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<style>
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff; max-width: 900px;
  margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.5em; overflow-wrap: anywhere; }
h2 { font-size: 1.15em; margin-top: 1.8em; }
.notice { border-left: 4px solid #e69f00; background: #fdf4e0; padding: .5em .8em; }
.table { overflow: auto; max-height: 40em; margin: 1em 0; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: .25em 1em .25em 0; border-bottom: 1px solid #e2e2e2; }
th { vertical-align: bottom; border-bottom-color: #1a1a1a; position: sticky; top: 0; background: #fff; }
.figures { display: flex; flex-wrap: wrap; }
figure { margin: 0 0 1.6em; width: 100%; break-inside: avoid; }
figure.half { width: 50%; min-width: 320px; }
figure svg { width: 100%; height: auto; }
figure.narrow svg { width: 70%; }
figcaption { font-size: 13px; color: #444; padding-right: 1.5em; }
@media print { .table { max-height: none; } }
</style>
)";

std::string Element(const char* tag, const std::string& text) {
  return fmt::format("<{0}>{1}</{0}>", tag, plot::Escaped(text));
}

std::string TableRow(const char* tag, const std::vector<std::string>& cells) {
  std::string row = "<tr>";
  for (const std::string& cell : cells) row += Element(tag, cell);
  return row + "</tr>\n";
}

}  // namespace

Page::Page(const std::string& title) : title_(title), body_(Element("h1", title) + "\n") {}

void Page::Heading(const std::string& text) { body_ += Element("h2", text) + "\n"; }

void Page::Paragraph(const std::string& text) { body_ += Element("p", text) + "\n"; }

void Page::Notice(const std::string& text) {
  body_ += fmt::format("<p class=\"notice\">{}</p>\n", plot::Escaped(text));
}

void Page::Table(const std::vector<std::string>& headings, const Rows& rows) {
  body_ += "<div class=\"table\"><table>\n";
  if (!headings.empty()) body_ += TableRow("th", headings);
  for (const std::vector<std::string>& row : rows) body_ += TableRow("td", row);
  body_ += "</table></div>\n";
}

void Page::Figures(const std::vector<Figure>& figures) {
  body_ += "<div class=\"figures\">\n";
  for (const Figure& figure : figures) {
    const double width = figure.canvas.width();
    const char* size = width <= plot::kHalfWidth ? "half" : width < plot::kFullWidth ? "narrow" : "full";
    body_ += fmt::format("<figure class=\"{}\">{}<figcaption>{} {}</figcaption></figure>\n", size, figure.Svg(),
                         Element("b", figure.title + "."), plot::Escaped(figure.caption));
  }
  body_ += "</div>\n";
}

std::string Page::Html() const {
  return fmt::format("{}{}\n</head>\n<body>\n{}</body>\n</html>\n", kHead, Element("title", title_), body_);
}

}  // namespace mirrorlab::report
