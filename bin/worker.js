require('./compiled.js').start('worker');
