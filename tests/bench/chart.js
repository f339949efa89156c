// A bar chart as SVG, in colours that read on a light or a dark page.
'use strict';

// `bars` is a list of {label, value, isOurs}.
function barChart(title, bars) {
    const [left, width, row, top] = [240, 380, 30, 40];
    const most = Math.max(...bars.map(bar => bar.value));
    const rows = bars.map(({label, value, isOurs}, i) => {
        const y = top + i * row, length = Math.max(2, Math.round(value / most * width));
        return `  <text x="${left - 10}" y="${y + 15}" text-anchor="end">${label}</text>\n` +
            `  <rect x="${left}" y="${y}" width="${length}" height="20" fill="${
                   isOurs ? '#2f81f7' : '#9aa4af'}"/>\n` +
            `  <text x="${left + length + 8}" y="${y + 15}">${
                   Math.round(value).toLocaleString('en')}</text>\n`;
    });
    return `<svg xmlns="http://www.w3.org/2000/svg" width="${left + width + 70}" height="${
               top + bars.length * row}" ` +
        'font-family="sans-serif" font-size="14" fill="#768390">\n' +
        `  <text x="${left}" y="22" font-weight="bold">${title}</text>\n${rows.join('')}</svg>\n`;
}

module.exports = {barChart};
