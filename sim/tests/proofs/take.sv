// No word is written before its address has been loaded, and the addresses of a take are successive.
//
// A take tells the writer to load or to step, and the address counter's proof shows that a step gives
// the next address. So the monitor counts steps against the framelines that pass the head.
//
// It assumes what the head's other parts provide: `gate`, `frameline` and `word` come in cycles of
// their own, and `spare` with neither of the first two; a word follows each frameline before the next;
// the way of counting changes only with `preset`; and `distance` holds while the take asks.
// It reads no signal inside the core.
module proof (
    input clock,
    input run, preset, upset, lost, missed, doubt, single, stalled, picture_start, locked, ahead, crystal, moving,
    input fit, stopped, gap, wish_spare,
    input [1:0] wish, wish_mode,
    input [7:0] wish_distance
);
    reg awaits_word = 0;
    reg [1:0] last_mode = 0;
    reg [7:0] last_distance = 0;
    wire gate = wish == 1, frameline = wish == 2 && !awaits_word, word = wish == 3 && awaits_word;
    wire spare = wish_spare && !gate && !frameline;
    wire [1:0] count_mode = preset ? wish_mode : last_mode;
    wire [7:0] distance = holding ? last_distance : wish_distance;

    wire recording, holding, start, load, begun, writing, miscounted, fault;
    top dut (.*);

    wire record_run = last_mode == 1, print = last_mode[1];
    wire loads = start && load;
    // The writer holds nothing that this take may use. Only record-run carries on from the last.
    reg stale = 1;
    // This take has had a word; one that was stepped to; and framelines since, less the steps.
    reg has_written = 0, has_counted = 0;
    reg [2:0] unstepped = 0;
    // A count has been lost, and nothing has begun afresh.
    reg astray = 0;
    always @(posedge clock) begin
        {last_mode, last_distance} <= {count_mode, distance};
        awaits_word <= frameline || (awaits_word && !word);
        stale <= preset || (!recording && !record_run) || (stale && !loads);
        has_written <= recording && (has_written || begun);
        has_counted <= recording && (has_counted || (begun && !load));
        unstepped <= (begun || !has_written ? 0 : unstepped - start) + frameline;
        astray <= run && !preset && (miscounted || astray);
    end

    always @* begin
        if (begun) assert (start && recording && (load || !stale));
        // Only a print's leader, and a first word that was spoiled, repeat an address.
        if (begun && !load && has_written) assert (unstepped == 1);
        if (loads && has_written) assert (!has_counted && (record_run || print));
        // A print that has lost its count stays blank.
        if (astray && print) assert (!begun);

        cover (begun && !load && has_written && last_mode == 0);
        cover (begun && !load && has_written && print);
        cover (begun && load && has_written && record_run);
        cover (astray && print);
    end
endmodule
